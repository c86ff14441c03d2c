package observed

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"strings"

	"saltus/core/internal/lab"
	"saltus/models"
)

// Besides a table's text, the option Data may hold what a link holds: the name of a built-in model that has
// a table, a text packed as a model's is, or one of these. No table looks like any of them.
const (
	// none turns down a built-in model's own table.
	none = "none"
	// kept begins the key of a table that was too large for its link, and stayed in the browser.
	kept = "kept."
)

// Given reports whether a request has data, of its own or its model's.
func Given(r lab.Request) bool { return dataOf(r) != none }

// StandsForTable reports whether a word is one that Data takes in place of a text.
func StandsForTable(word string) bool {
	text, err := textOf(word)
	return word == none || err == nil && text != word
}

func dataOf(r lab.Request) string {
	if data := Data.In(r.Options); data != "" {
		return data
	}
	if _, has := models.Data(r.Model); has {
		return r.Model
	}
	return none
}

func textOf(data string) (string, error) {
	if strings.ContainsAny(data, " \t\r\n,;\x00") {
		return data, nil
	}
	if text, builtIn := models.Data(data); builtIn {
		return text, nil
	}
	switch {
	case data == none:
		return "", lab.BadInput("There are no data. Give a table with the option data.")
	case strings.HasPrefix(data, kept):
		return "", lab.BadInput("The data were too large for the link, and stayed in the browser that made it. Give the table itself.")
	}
	packed, err := base64.RawURLEncoding.DecodeString(data)
	if err == nil {
		packed, err = io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), MaxBytes+1))
	}
	if err != nil {
		return "", lab.BadInput("The data, %s, are not the text of a table. If they come from a link, that may have been cut short.", quote(data))
	}
	return string(packed), nil
}
