package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// prepareHeap puts the start of the heap on huge pages. In a virtual machine,
// touching small pages one by one takes over a tenth of a solve of 0.1 s.
//
// The result is never touched, so it takes no memory. As long as it is kept
// alive, it spares a small heap its first collections.
func prepareHeap() (ballast []byte) {
	const ballastBytes, heapBytes = 8 << 20, 32 << 20
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	ballast = make([]byte, ballastBytes)
	if unix.Madvise(ballast, unix.MADV_HUGEPAGE) == nil {
		// The advice outlasts the block, whose pages the collection gives back to the allocator.
		_ = unix.Madvise(make([]byte, heapBytes), unix.MADV_HUGEPAGE)
		runtime.GC()
	}
	return ballast
}
