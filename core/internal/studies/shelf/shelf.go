// Package shelf lists the built-in models.
package shelf

import (
	"context"
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/tabular"
	"saltus/models"
)

// Name is the verb.
const Name = "models"

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:  "List the built-in models.",
		Model: lab.NoModel,
	}
}

// Result is the result of "models": the built-in models.
type Result struct {
	lab.Header
	Models []Entry `json:"models"`
}

// Entry names one built-in model.
type Entry struct {
	Name     string `json:"name"`
	Title    string `json:"title"`
	Citation string `json:"citation"`
	About    string `json:"about"`
	// Paper names the main model of the paper that this one belongs to, if there is one.
	Paper string `json:"paper"`
}

func solve(context.Context, *lab.Setting) (*Result, error) {
	c := &Result{}
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		m, err := lang.ParsePlain(source)
		if err != nil {
			return nil, fmt.Errorf("built-in model %s: %w", name, err)
		}
		c.Models = append(c.Models, Entry{Name: name, Title: m.Title, Citation: m.Citation, About: m.About, Paper: models.Paper(name)})
	}
	return c, nil
}

func report(c *Result, _ lab.Request) lab.Report {
	var full, short []tabular.Row
	for _, entry := range c.Models {
		full = append(full, tabular.Row{entry.Name, entry.Title, entry.Citation})
		short = append(short, tabular.Row{entry.Name, entry.Title})
	}
	return lab.Report{
		Data:    tabular.TableOf([]string{"name", "title", "citation"}, full...),
		Summary: []tabular.Table{tabular.TableOf([]string{"name", "title"}, short...)},
	}
}
