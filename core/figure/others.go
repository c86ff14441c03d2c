package figure

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/study"
)

// Compared is a setting beside the request's. It takes the request's values and starts, as far as
// its model has their names.
type Compared struct {
	// Model is a built-in model, or empty for the request's.
	Model string
	// Set has parameters, and values of the first start.
	Set map[string]float64
	// Starts has values of the further starts, in their order.
	Starts []map[string]float64
}

// addOthers adds what a figure shows besides its own study: starts, settings and branches.
func addOthers(ctx context.Context, spec *plot.Spec, plotter *plot.Plotter, o Options) error {
	r := spec.Request
	switch {
	case len(o.Starts) > 0 && r.Study != "run":
		return &study.InputError{Message: "only the figure of a run has further starts"}
	case len(o.Compared) > 0 && r.Study != "run" && r.Study != "map":
		return &study.InputError{Message: "only the figure of a run or of a return map compares settings"}
	case len(o.Compared) > plot.MostCompared:
		return &study.InputError{Message: fmt.Sprintf("at most %d settings can be compared with the first", plot.MostCompared)}
	case o.Branches != 0 && r.Study != "sweep":
		return &study.InputError{Message: "branches can be added only to the figure of a sweep"}
	case o.Branches != 0:
		return addBranches(ctx, spec, plotter, o.Branches)
	case len(o.Starts)+len(o.Compared) == 0:
		return nil
	}
	spec.Starts = slices.Concat([]map[string]float64{r.Init}, o.Starts)
	for i, c := range o.Compared {
		other, err := c.inherit(ctx, r, spec.Starts)
		if err != nil {
			return err
		}
		if r.Study == "map" {
			// A setting that has no return map is left out, as in the page.
			result, err := study.Solve(ctx, other.Request)
			if err == nil {
				plotter.Beside(i + 1).Hold(result)
			} else if _, refused := errors.AsType[*study.InputError](err); !refused {
				return err
			}
		}
		spec.Compared = append(spec.Compared, other)
	}
	return nil
}

func addBranches(ctx context.Context, spec *plot.Spec, plotter *plot.Plotter, maxOrder int) error {
	r := spec.Request
	r.Study, r.MaxOrder = "branch", &maxOrder
	r.Points, r.Transient, r.Keep, r.Measure, r.Progress = nil, nil, nil, nil, nil
	result, err := study.Solve(ctx, r)
	if err != nil {
		return err
	}
	plotter.Hold(result)
	spec.Studies["branch"] = true
	return nil
}

func (c Compared) inherit(ctx context.Context, r study.Request, starts []map[string]float64) (plot.Compared, error) {
	if c.Model != "" {
		r.Model, r.Source, r.Section = c.Model, "", nil
	}
	result, err := study.Solve(ctx, study.Request{Study: "describe", Model: r.Model, Source: r.Source})
	d, ok := result.(*study.Description)
	if !ok {
		return plot.Compared{}, err
	}
	var parameters []string
	for _, p := range d.Parameters {
		parameters = append(parameters, p.Name)
	}
	other := plot.Compared{Request: r, Studies: map[string]bool{r.Study: true}}
	other.Request.Set = only(r.Set, parameters)
	for _, start := range starts {
		other.Starts = append(other.Starts, only(start, d.Variables))
	}
	if len(c.Starts) >= len(starts) {
		return other, &study.InputError{Message: "the compared setting has more starts than the first"}
	}
	for i, start := range c.Starts {
		maps.Copy(other.Starts[i+1], start)
	}
	other.Request.Init = other.Starts[0]
	for _, name := range slices.Sorted(maps.Keys(c.Set)) {
		switch {
		case slices.Contains(parameters, name):
			other.Request.Set[name] = c.Set[name]
		case slices.Contains(d.Variables, name):
			other.Starts[0][name] = c.Set[name]
		default:
			return other, &study.InputError{Message: fmt.Sprintf("the compared model has no parameter or variable %q", name)}
		}
	}
	return other, nil
}

func only(values map[string]float64, names []string) map[string]float64 {
	kept := map[string]float64{}
	for name, value := range values {
		if slices.Contains(names, name) {
			kept[name] = value
		}
	}
	return kept
}
