package main

import "testing"

func TestInfo(t *testing.T) {
	for problem, want := range map[string]string{
		`{"f": [1, 2], "Ae": [1, 1]}`:                 `{"kind":"LP","variables":2,"inequalities":0,"equalities":1,"parameters":0}`,
		`{"M": 1, "Q": 1, "parameter_names": "a\"b"}`: `{"kind":"pLCP","variables":1,"parameters":1,"parameter_names":["a\"b"]}`,
		`{"A": 1, "B": 1, "Q": 1, "R": 1, "N": 3}`:    `{"kind":"MPC","states":1,"inputs":1,"horizon":3,"parameters":1,`,
	} {
		mptWithInput(t, problem, "info", "-", "--json").expect(t, exitAnswer, want)
	}
	partial := storedSolution(t, clippingProblem, exitNoAnswer, "--max-regions", "4")
	mpt(t, "info", partial, "--json").expect(t, exitAnswer, `"status":"region-limit","partial":true,"regions":4,"functions":["primal",`)
	mpt(t, "info", partial).expect(t, exitAnswer, "gap, speed")
	mpt(t, "info", "-").expect(t, exitBadInput, "empty")
}
