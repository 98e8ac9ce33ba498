//go:build !purego

package kernel

// forLevels runs a test with each instruction set that the processor has.
func forLevels(test func()) {
	defer func() { level = bestLevel() }()
	for level = generic; level <= bestLevel(); level++ {
		test()
	}
}
