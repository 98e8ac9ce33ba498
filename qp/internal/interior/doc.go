// Package interior is a primal-dual interior-point method with the predictor
// and corrector of Mehrotra (1992).
//
// An active-set method takes a step for every constraint that enters or leaves.
// Where those are thousands, this finds the active set in a few dozen factorisations.
package interior
