//go:build !amd64 || purego

package kernel

func forLevels(test func()) { test() }
