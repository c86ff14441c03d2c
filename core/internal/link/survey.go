package link

import (
	"cmp"
	"context"
	"math"
	"reflect"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/studies/describe"
)

// Unless a link gives their number, a survey has about as many values along a side as in a wide window.
const (
	usualColumns = 1024
	usualCells   = 128
)

// The returns that a survey drops and keeps. Each study has defaults of its own for them.
var transient, keep = fate.Dropping(0).Transient, fate.Returns{}.Keeping(0, "").Keep

// parameterSides have the options for the one or two parameters that a link varies.
func parameterSides() []lab.Side { return []lab.Side{grid.First(0), grid.Second()} }

// extent is a side with the name of what varies along it, which is empty if the model has nothing to vary there.
type extent struct {
	lab.Side
	name string
	// ends and home are the range asked for and the model's own. Those of start values are not known beforehand.
	ends, home [2]float64
}

// Varied names what varies along some sides.
func Varied(sides []lab.Side, given option.Values, m *describe.Result) (names []string) {
	for _, side := range sides {
		var usual []string
		if side.Starts {
			for _, discrete := range []bool{false, true} {
				for _, v := range m.States {
					if v.Discrete == discrete {
						usual = append(usual, v.Name)
					}
				}
			}
		} else {
			usual = slices.Concat([]string{m.Defaults.Param}, m.Defaults.Controls, parameterNames(m))
			if len(names) > 0 {
				usual = usual[1:]
			}
		}
		usual = slices.DeleteFunc(usual, func(name string) bool { return slices.Contains(names, name) })
		names = append(names, cmp.Or(side.Param.In(given), cmp.Or(usual...)))
	}
	return names
}

// extents lists what a study varies. It need not be a survey for that.
func (s setting) extents(study lab.Study) (list []extent) {
	if sides := study.Sides; len(sides) > 0 && sides[0].Starts {
		given := option.Values{}
		for i, name := range s.Plane[:min(len(s.Plane), len(sides))] {
			given[sides[i].Param.Name] = name
		}
		for i, name := range Varied(sides, given, s.model) {
			list = append(list, extent{Side: sides[i], name: name})
		}
		return list
	}
	sides := slices.DeleteFunc(parameterSides(), func(side lab.Side) bool {
		return !slices.ContainsFunc(study.Options, func(o option.Any) bool { return o.Spec().Link == side.Param.Link })
	})
	for i, name := range Varied(sides, s.Options, s.model) {
		e := extent{Side: sides[i], name: name, home: [2]float64{s.model.Defaults.From, s.model.Defaults.To}}
		if k := slices.Index(parameterNames(s.model), name); k >= 0 && name != s.model.Defaults.Param {
			e.home = [2]float64{s.model.Parameters[k].Min, s.model.Parameters[k].Max}
		}
		e.ends = [2]float64{e.From.Or(s.Options, e.home[0]), e.To.Or(s.Options, e.home[1])}
		list = append(list, e)
	}
	return list
}

// survey completes the request of a view's survey with its values, and with what it must measure.
func (s setting) survey(ctx context.Context, view plot.View, study lab.Study, r lab.Request) (lab.Request, error) {
	extents := s.extents(study)
	if slices.ContainsFunc(extents, func(e extent) bool { return e.name == "" }) {
		return r, lab.BadInput("%s", cmp.Or(view.Page.Lacking, "This model has too little to vary."))
	}
	if extents[0].Starts {
		if err := s.frame(ctx, view, r, extents); err != nil {
			return r, err
		}
	}
	count, exact := usualCells, s.Cells != nil
	if exact {
		count = *s.Cells
	}
	if len(extents) == 1 {
		points := extents[0].Points
		count, exact = points.Or(s.Options, usualColumns), s.Options[points.Name] != nil
		if count < 2 || count > lab.MaxColumns {
			return r, lab.BadInput("The key %s must be from 2 to %d.", points.Name, lab.MaxColumns)
		}
		r = r.With(keep.Is(keep.Or(s.Options, max(s.model.Defaults.Keep, plot.LeastKept))))
	}
	for _, e := range extents {
		if e.ends[0] == e.ends[1] {
			return r, lab.BadInput("The keys %s and %s must differ.", e.From.Name, e.To.Name)
		}
		values := even(e.ends, count)
		if !exact {
			values = nested(e.ends, e.home, count)
		}
		r = r.With(e.Values.Is(values))
		r.Options = r.Options.Without(e.From, e.To, e.Points)
	}
	if view.Measures != nil {
		r = measure.Asking(r, view.Measures(s.Options))
	}
	if !measure.OverRun(measure.Asked(r)) {
		r.Options = r.Options.Without(course.Until)
	}
	return s.declared.Studies.Own(r), nil
}

// frame asks a survey of starts for its own ranges, by solving its corners.
func (s setting) frame(ctx context.Context, view plot.View, r lab.Request, extents []extent) error {
	r = r.With(transient.Is(0), keep.Is(1))
	for _, e := range extents {
		r = r.With(e.Points.Is(2))
	}
	corners, err := s.declared.Studies.Solve(ctx, s.declared.Studies.Own(r))
	if err != nil {
		return err
	}
	found, _ := reflect.TypeAssert[grid.Grid](reflect.ValueOf(corners).Elem().FieldByName("Grid"))
	for i := range extents {
		e := &extents[i]
		copy(e.home[:], [][]float64{found.Values, found.Values2}[i])
		e.ends = cmp.Or(s.Zoom[view.Name+"."+e.name], e.home)
	}
	return nil
}

// even returns so many rising values, both ends included.
func even(ends [2]float64, count int) []float64 {
	return slices.Sorted(slices.Values(lab.Spaced(ends[0], ends[1], count)))
}

// nested returns about so many values, which halve the home range again and again, and both ends. It is
// the lattice of web/src/solver/lattice.ts.
func nested(ends, home [2]float64, count int) []float64 {
	// No value comes closer to an end than margin steps, and indices up to largest can be counted exactly.
	const margin, largest = 0.25, 1 << 50
	low, high, length := min(ends[0], ends[1]), max(ends[0], ends[1]), math.Abs(home[1]-home[0])
	step := length / math.Exp2(math.Floor(math.Log2(float64(count)*length/(high-low))+0.5))
	first, last := math.Ceil((low-home[0])/step+margin), math.Floor((high-home[0])/step-margin)
	if !(math.Abs(first) < largest && math.Abs(last) < largest) {
		return even(ends, count)
	}
	values := []float64{low}
	for index := first; index <= last; index++ {
		values = append(values, home[0]+float64(index*step))
	}
	return append(values, high)
}
