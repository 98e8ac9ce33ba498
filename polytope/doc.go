// Package polytope computes with convex sets.
package polytope
