// Package cone lists the extreme rays of a polyhedral cone, exactly, by the
// double description method (Motzkin, Raiffa, Thompson and Thrall, 1953; Fukuda
// and Prodon, 1996). Applied to the polar cone it lists facets.
package cone
