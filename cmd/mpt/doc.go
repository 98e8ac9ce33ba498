// Mpt solves multi-parametric programs, and evaluates, plots and exports their
// solutions.
//
// Usage:
//
//	mpt COMMAND FILE [flags]
//
// "mpt help" lists the commands, and "mpt help COMMAND" shows the flags of one,
// with an example.
//
// The exit status is 0 for an answer, infeasible and unbounded included; 1 for
// no answer, as when a limit was reached; and 2 for bad input or usage.
package main
