// Package arena hands out the slices of a workspace from memory that can be used again.
//
// A small problem is solved in less time than the garbage collector takes over its workspace.
package arena
