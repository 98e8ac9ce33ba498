package nb

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"strings"

	"github.com/yuin/goldmark"
)

const (
	markdownFile = "README.md"
	htmlFile     = "index.html"
)

//go:embed page.html
var layout string

// markdown returns the page of the notebook in the named folder.
func markdown(cells []cell, folder string) []byte {
	var page []byte
	for _, c := range cells {
		page = fmt.Appendf(page, "%s\n", c.text)
		if c.code != "" {
			page = fmt.Appendf(page, "```go\n%s\n```\n\n", c.code)
		}
		for _, r := range c.results {
			if r.picture != "" {
				page = fmt.Appendf(page, "![%s](%s)\n\n*%[1]s.*\n\n", r.text, r.picture)
			} else {
				page = fmt.Appendf(page, "```text\n%s\n```\n\n", strings.TrimRight(r.text, "\n"))
			}
		}
	}
	return fmt.Appendf(page, "---\n\n`go run ./notebooks/%s` writes this page from [main.go](main.go). "+
		"`nb.Must` and `nb.Check` stop at an error, and `page` takes the output.\n", folder)
}

// html returns a page of Markdown, whose first line is its title, as an HTML document.
func html(markdown []byte) ([]byte, error) {
	var body, page bytes.Buffer
	if err := goldmark.Convert(markdown, &body); err != nil {
		return nil, err
	}
	document, err := template.New("").Parse(strings.ReplaceAll(layout, "\r\n", "\n"))
	if err != nil {
		return nil, err
	}
	title, _, _ := strings.Cut(strings.TrimPrefix(string(markdown), "# "), "\n")
	err = document.Execute(&page, struct {
		Title string
		Body  template.HTML // goldmark has escaped it
	}{title, template.HTML(body.String())})
	return page.Bytes(), err
}
