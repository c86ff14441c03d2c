package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/xpp"
	"saltus/models"
)

// findModel turns the MODEL argument into the name of a built-in model, or else a model's text.
func findModel(argument string, stdin io.Reader) (name, source string, err error) {
	if _, builtIn := models.Source(argument); builtIn {
		return argument, "", nil
	}
	if argument == "-" {
		source, err = readModel(stdin, "standard input")
		if xpp.Resembles(source) {
			source = xpp.Marked(source)
		}
		return "", source, err
	}
	extension := strings.ToLower(filepath.Ext(argument))
	file, err := os.Open(argument)
	switch {
	case errors.Is(err, fs.ErrNotExist) && extension == ".ode":
		return "", "", lab.BadInput("there is no XPPAUT file called %q", argument)
	case errors.Is(err, fs.ErrNotExist):
		return "", "", lab.BadInput("there is no file or built-in model called %q; the built-in models are %s",
			argument, strings.Join(models.Names(), ", "))
	case err != nil:
		return "", "", lab.BadInput("%v", err)
	}
	defer file.Close()
	source, err = readModel(file, argument)
	if extension == ".ode" || extension != ".saltus" && xpp.Resembles(source) {
		source = xpp.Marked(xpp.WithTables(source, beside(argument)))
	}
	return "", source, err
}

// beside returns a function that reads files in the folder of a model, or below it. Any other gives "".
func beside(model string) func(name string) string {
	return func(name string) string {
		file, err := os.OpenInRoot(filepath.Dir(model), name)
		if err != nil {
			return ""
		}
		defer file.Close()
		text, _ := readModel(file, name)
		return text
	}
}

func readModel(from io.Reader, name string) (string, error) {
	// Enough for the parser to see that a text is too long, even in UTF-16.
	const enough = 2 * (lang.MaxBytes + 4)
	data, err := io.ReadAll(io.LimitReader(from, enough))
	if err != nil {
		return "", lab.BadInput("%v", err)
	}
	source := lang.Decode(data)
	if source == "" {
		return "", lab.BadInput("%s is empty; a model needs an equation such as x' = -x", name)
	}
	return source, nil
}
