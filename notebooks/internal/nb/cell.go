package nb

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
)

// A cell is some text, the code that follows it, and what that code gave.
type cell struct {
	line       int // of the source, where the text begins
	text, code string
	results    []result
}

// A result is printed text, or a picture's file with its caption as the text.
type result struct {
	text, picture string
}

// split cuts the body of the named function into cells.
func split(source, function string) ([]cell, error) {
	source = strings.ReplaceAll(source, "\r\n", "\n")
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "main.go", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	var body *ast.BlockStmt
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Name.Name == function {
			body = f.Body
		}
	}
	if body == nil {
		return nil, fmt.Errorf("the source has no function %s", function)
	}

	const topLevel = 2 // the column after one tab
	var cells []cell
	end := body.Rbrace
	for i := len(file.Comments) - 1; i >= 0; i-- {
		comment := file.Comments[i]
		at := positions.Position(comment.Pos())
		if comment.Pos() < body.Lbrace || comment.Pos() > body.Rbrace || at.Column != topLevel {
			continue
		}
		code := source[positions.Position(comment.End()).Offset:positions.Position(end).Offset]
		code = strings.TrimSpace(strings.ReplaceAll(code, "\n\t", "\n"))
		cells, end = append([]cell{{line: at.Line, text: comment.Text(), code: code}}, cells...), comment.Pos()
	}
	if len(cells) == 0 || !strings.HasPrefix(cells[0].text, "# ") || len(body.List) > 0 && body.List[0].Pos() < end {
		return nil, fmt.Errorf("the function %s must begin with a comment that has a title: // # Title", function)
	}
	return cells, nil
}
