// Package nb turns a Go function into a page of text, code, output and pictures.
//
// A notebook is a program whose main.go has a function that takes a [*Page]. The
// comments that stand on their own lines at the top level of that function are
// the text, in Markdown. The code between them is shown as it is, followed by
// what it printed and drew. The page is written twice: as README.md for a site
// that shows the repository, and as index.html to open from the disk.
package nb
