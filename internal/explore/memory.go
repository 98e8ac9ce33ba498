package explore

import (
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
)

const (
	// overhead allows for slices that double, the garbage collector's slack, and
	// the copy that storing a solution makes.
	overhead = 3
	// modest is a use of memory for which the machine is not asked.
	modest = 64 << 20
	// assumed is the memory of a machine that does not tell.
	assumed = 4 << 30
)

// outOfMemory reports whether holding so many bytes breaks the limit.
func (e *explorer) outOfMemory(bytes int) bool {
	needed := overhead * int64(bytes)
	if e.MaxMemory == 0 {
		if needed < modest {
			return false
		}
		e.MaxMemory = availableMemory() / 4 * 3
	}
	return needed > e.MaxMemory
}

// availableMemory returns the least of what the system, the container and the Go runtime allow.
func availableMemory() int64 {
	limit := int64(assumed)
	if kilobytes := numberAfter("/proc/meminfo", "MemAvailable:"); kilobytes != math.MaxInt64 {
		limit = kilobytes << 10
	}
	return min(limit, debug.SetMemoryLimit(-1),
		numberAfter("/sys/fs/cgroup/memory.max", ""),
		numberAfter("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""))
}

// numberAfter returns the number that follows a label in a file, or math.MaxInt64.
func numberAfter(file, label string) int64 {
	text, err := os.ReadFile(file)
	_, rest, found := strings.Cut(string(text), label)
	if fields := strings.Fields(rest); err == nil && found && len(fields) > 0 {
		if number, err := strconv.ParseInt(fields[0], 10, 64); err == nil {
			return number
		}
	}
	return math.MaxInt64
}
