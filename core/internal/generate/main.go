// Command generate writes the files that derive from the declarations of studies and views. Run it
// from the top of the repository: go run ./core/internal/generate
package main

import (
	"fmt"
	"os"
)

// output is one generated file, which is committed.
type output struct {
	// path is from the top of the repository.
	path string
	text func() ([]byte, error)
}

func outputs() []output {
	return []output{
		{"web/src/generated.ts", typeScript},
		{"docs/options.md", optionsPage},
	}
}

func main() {
	for _, o := range outputs() {
		if err := o.write(); err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", o.path, err)
			os.Exit(1)
		}
	}
}

func (o output) write() error {
	text, err := o.text()
	if err != nil {
		return err
	}
	return os.WriteFile(o.path, text, 0o644)
}
