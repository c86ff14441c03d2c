package figures

import (
	"context"
	"errors"
	"maps"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/describe"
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

// addOthers adds the further starts and the compared settings.
func (f *Figure) addOthers(ctx context.Context, o Options) error {
	r, studies := f.spec.Request, f.plotter.Catalog
	switch {
	case len(o.Starts) > 0 && !f.view.ShowsStarts():
		return lab.BadInput("the figure of %q has no further starts", r.Study)
	case len(o.Compared) > 0 && !f.view.ComparesFor(f.subject):
		return lab.BadInput("the figure of %q compares no settings", r.Study)
	case len(o.Compared) > plot.MostCompared:
		return lab.BadInput("at most %d settings can be compared with the first", plot.MostCompared)
	case len(o.Starts)+len(o.Compared) == 0:
		return nil
	}
	f.spec.Starts = slices.Concat([]map[string]float64{lab.Init.In(r.Options)}, o.Starts)
	for i, c := range o.Compared {
		other, err := c.inherit(ctx, studies, r, f.spec.Starts)
		if err != nil {
			return err
		}
		if !f.subject.Trajectories {
			// A setting for which the study is refused is left out, as in the page.
			result, err := studies.Solve(ctx, other.Request)
			if err == nil {
				f.plotter.Beside(i + 1).Hold(result)
			} else if _, refused := errors.AsType[*lab.InputError](err); !refused {
				return err
			}
		}
		f.spec.Compared = append(f.spec.Compared, other)
	}
	return nil
}

func (c Compared) inherit(ctx context.Context, studies *lab.Catalog, r lab.Request, starts []map[string]float64) (plot.Compared, error) {
	if c.Model != "" {
		r.Model, r.Source, r.Options = c.Model, "", r.Options.Without(lab.Section)
	}
	d, err := lab.Solve[*describe.Result](ctx, studies, r.For(describe.Name))
	if err != nil {
		return plot.Compared{}, err
	}
	var parameters []string
	for _, p := range d.Parameters {
		parameters = append(parameters, p.Name)
	}
	other, set := plot.Compared{Studies: map[string]bool{r.Study: true}}, only(lab.Set.In(r.Options), parameters)
	for _, start := range starts {
		other.Starts = append(other.Starts, only(start, d.Variables))
	}
	if len(c.Starts) >= len(starts) {
		return other, lab.BadInput("the compared setting has more starts than the first")
	}
	for i, start := range c.Starts {
		maps.Copy(other.Starts[i+1], start)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Set)) {
		switch {
		case slices.Contains(parameters, name):
			set[name] = c.Set[name]
		case slices.Contains(d.Variables, name):
			other.Starts[0][name] = c.Set[name]
		default:
			return other, lab.BadInput("the compared model has no parameter or variable %q", name)
		}
	}
	other.Request = r.With(lab.Set.Is(set), lab.Init.Is(other.Starts[0]))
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
