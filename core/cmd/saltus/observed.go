package main

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"saltus/core/internal/lab"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
)

// withTable replaces the name of the file that --data gives by its text.
func withTable(values option.Values, stdin io.Reader) (option.Values, error) {
	name, given := observed.Data.Given(values)
	if !given {
		return values, nil
	}
	from := stdin
	if name != "-" {
		file, err := os.Open(name)
		switch {
		case err != nil && observed.StandsForTable(name):
			return values, nil
		case errors.Is(err, fs.ErrNotExist):
			return nil, lab.BadInput("--data: there is no file called %q", name)
		case err != nil:
			return nil, lab.BadInput("--data: %v", err)
		}
		defer file.Close()
		from = file
	}
	// Enough for the reader to see that a table is too long, even in UTF-16.
	data, err := io.ReadAll(io.LimitReader(from, 2*(observed.MaxBytes+4)))
	if err != nil {
		return nil, lab.BadInput("--data: %v", err)
	}
	text := observed.Decode(data)
	if text == "" && name == "-" {
		return nil, lab.BadInput("--data: standard input is empty, or holds the model")
	} else if text == "" {
		return nil, lab.BadInput("--data: %s is empty", name)
	}
	return values.With(observed.Data.Is(text)), nil
}
