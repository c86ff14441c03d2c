package rate

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// equilibria returns the values of the variable at those of a request.
func (j job) equilibria(r lab.Request, name string) (values []float64, err error) {
	found, err := lab.Solve[*equilibria.Result](j.Context, j.Plotter.Catalog, r)
	if err != nil {
		return nil, err
	}
	for _, e := range found.Equilibria {
		if e.Dimension == 0 && len(e.Eigenvalues) > 0 || e.Type == "stable pseudo-equilibrium" {
			values = append(values, e.State[slices.Index(found.Variables, name)])
		}
	}
	return values, nil
}

// usual holds a model's equilibria at its own parameters.
type usual struct {
	of     *notation.Model
	values []float64
}

// landmarks returns the values that the axis should hold. The equilibria at the model's own parameters are among
// them, so that the axis stands still while a slider makes two of them meet and vanish.
func (j job) landmarks(name string, runs []*run.Result, known []float64) (values []float64) {
	// Of an endless row, only so many are held.
	const most = 7
	// A run that jumps is held as far as this many times the size of the rest.
	const reach = 4
	kept := plot.Kept[usual](j.Plotter)
	if kept.of != j.Model {
		// A model may be undefined at its own parameters, and then has no equilibria there.
		own, _ := j.equilibria(j.Request.For(equilibria.Name), name)
		*kept = usual{j.Model, own}
	}
	for _, run := range runs {
		values = append(values, paths.Samples(run.Path, name)[:min(len(run.Path.T), 1)]...)
	}
	start := cmp.Or(values...)
	for _, list := range [][]float64{known, kept.values} {
		nearest := slices.SortedFunc(slices.Values(list), func(a, b float64) int { return cmp.Compare(math.Abs(a-start), math.Abs(b-start)) })
		values = append(values, nearest[:min(len(nearest), most)]...)
	}
	values = append(append(values, j.LevelValues(name)...), start)
	size := max(-slices.Min(values), slices.Max(values))
	for _, run := range runs {
		for _, jump := range run.Path.Jumps {
			for _, v := range paths.Samples(run.Path, name)[jump-1 : jump+1] {
				if math.Abs(v) <= reach*size || jump == run.Path.Jumps[0] {
					values = append(values, v)
				}
			}
		}
	}
	return values
}

// stateAxis leaves room for an arrow beyond the outermost landmarks.
func (j job) stateAxis(name string, low, high float64) sheet.Axis {
	const margin, near = 0.12, 0.8
	axis := j.Model.Axis(name, false)
	room := cmp.Or(margin*(high-low), math.Abs(high), 1)
	from := low - room
	// A graph is easier to read with its origin, if that is not far.
	if low >= 0 && axis.Unsigned || low > 0 && low < near*high {
		from = 0
	}
	return axis.Fit([]float64{from, high + room})
}

// rateAxis holds the graph between the landmarks, and zero with room on both sides. What is much
// steeper outside them, or near a pole, would flatten that and is cut off.
func (j job) rateAxis(name string, points [][2]float64, low, high float64) sheet.Axis {
	const steeper, room = 1.3, 0.22
	// There is a pole if this share of the graph rises to so many times the height of the rest.
	const spike, pole = 0.1, 20
	var all, inner []float64
	for _, p := range points {
		if lab.NotFinite(p[1]) {
			continue
		}
		if all = append(all, p[1]); p[0] >= low && p[0] <= high {
			inner = append(inner, math.Abs(p[1]))
		}
	}
	all = append(all, 0)
	bottom, top := slices.Min(all), slices.Max(all)
	if slices.Sort(inner); len(inner) > len(points)/8 && inner[len(inner)-1] > 0 {
		limit := steeper * inner[len(inner)-1]
		if most := inner[int((1-spike)*float64(len(inner)-1))]; most > 0 && limit > pole*most {
			limit = steeper * most
		}
		bottom, top = max(bottom, -limit), min(top, limit)
	}
	span := cmp.Or(top-bottom, 1)
	axis := sheet.Axis{Name: name + "'", Role: sheet.Reading, Title: slices.Concat(scene.Plain("rate "), j.Model.Formula(name+"'"))}
	return axis.Fit([]float64{min(bottom, -room*span), max(top, room*span)})
}
