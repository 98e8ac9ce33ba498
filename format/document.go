package format

import (
	"bytes"
	"errors"
	"fmt"
)

// parseDocument returns the named fields of a file, in whichever syntax its
// content shows. The data is what readInput returns.
func parseDocument(data []byte) (*value, error) {
	if bytes.HasPrefix(data, []byte(solutionMagic)) {
		return nil, errors.New("this is a stored solution, expected a problem")
	}
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the file is empty")
	}
	document, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	if document.kind != objectKind {
		return nil, fmt.Errorf("the file holds %v, expected an object with named fields", document)
	}
	return document, nil
}
