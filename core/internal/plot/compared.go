package plot

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// MostCompared is how many settings can stand beside the page's own.
const MostCompared = 3

// Compared is another setting for the same plots. Its fields are as in a Spec.
type Compared struct {
	Request lab.Request          `json:"request"`
	Starts  []map[string]float64 `json:"starts"`
	Studies map[string]bool      `json:"studies"`
}

// Setting is one side of a comparison. Its job draws on the common sheet, with a plotter of its own.
type Setting struct {
	*Job
	sheet.Key
	// Runs have the names of the page's model. There are none if Err is set.
	Runs []*run.Result
	// own is the first run, with the names of its own model.
	own *run.Result
	Err error
}

// Beside returns the plotter that holds the results of a compared setting, counted from 1. Any
// other number gives p itself.
func (p *Plotter) Beside(number int) *Plotter {
	if number < 1 || number > MostCompared {
		return p
	}
	if p.beside[number-1] == nil {
		p.beside[number-1] = New(p.Catalog, p.views)
	}
	return p.beside[number-1]
}

// compare solves and names the settings: the page's own, then j.Compared. It returns none if
// nothing is compared.
func (j *Job) compare() ([]Setting, error) {
	if len(j.Compared) == 0 {
		return nil, nil
	}
	if len(j.Compared) > MostCompared {
		return nil, Refuse("at most %d settings can be compared with the first", MostCompared)
	}
	runs, err := j.Trajectories()
	if err != nil {
		return nil, err
	}
	theme := themeOf(j.Spec)
	all := []Setting{{Job: j, Key: sheet.Key{Color: theme.Curve(0)}, Runs: runs, own: runs[0]}}
	for i, compared := range j.Compared {
		spec := j.Spec
		spec.Request = compared.Request.With(course.Start.Is(j.Begins()), course.Until.Is(j.Ends()))
		spec.Starts, spec.Studies = compared.Starts, compared.Studies
		other, err := j.Plotter.Beside(i+1).job(j.Context, spec)
		if err != nil {
			return nil, err
		}
		other.Sheet, other.Picture, other.view = j.Sheet, j.Picture, j.view
		// The colours that the page's starts leave free come first.
		s := Setting{Job: other, Key: sheet.Key{Badge: sheet.Badge(i + 1), Color: theme.Curve(1 + (len(runs)-1+i)%5)}}
		var solved []*run.Result
		solved, s.Err = other.Trajectories()
		for _, run := range solved {
			renamed := *run
			renamed.Path = paths.Aligned(run.Path, runs[0].Path.Names)
			s.Runs, s.own = append(s.Runs, &renamed), solved[0]
		}
		all = append(all, s)
	}
	nameSettings(all)
	return all, nil
}

// value returns that of a parameter, or a variable's at the first start.
func (s Setting) value(name string) (value float64, ok bool) {
	if _, ok := s.Model.Values[name]; ok {
		return s.Parameter(name), true
	}
	if s.own == nil || len(s.own.Path.T) == 0 || !slices.Contains(s.Model.Variables, name) {
		return 0, false
	}
	return paths.Samples(s.own.Path, name)[0], true
}

// valueNames lists the parameters, and then the variables.
func (s Setting) valueNames() (names []string) {
	for _, parameter := range s.Model.Parameters {
		names = append(names, parameter.Name)
	}
	return append(names, s.Model.Variables...)
}

// valueSymbol sets a parameter's name, or a variable's start such as x(0).
func (s Setting) valueSymbol(name string) scene.Text {
	if !slices.Contains(s.Model.Variables, name) {
		return s.Model.Symbol(name)
	}
	return slices.Concat(s.Model.Symbol(name), scene.Plain("("), notation.Number(s.Begins(), 6), scene.Plain(")"))
}

func (s Setting) equation(name string, value float64) scene.Text {
	return slices.Concat(s.valueSymbol(name), scene.Plain("\u00a0=\u00a0"), notation.Number(value, 6))
}

func mixesModels(all []Setting) bool {
	return slices.ContainsFunc(all, func(s Setting) bool { return s.Model.Identity != all[0].Model.Identity })
}

// nameSettings names each setting by what tells it from the others: the values on which those of
// its model disagree, and that model.
func nameSettings(all []Setting) {
	mixed := mixesModels(all)
	for i, s := range all {
		var parts []scene.Text
		for _, name := range s.valueNames() {
			value, known := s.value(name)
			if !known || !slices.ContainsFunc(all, func(other Setting) bool {
				theirs, shared := other.value(name)
				return shared && theirs != value && other.Model.Identity == s.Model.Identity
			}) {
				continue
			}
			parts = append(parts, s.equation(name, value))
		}
		// The title comes last, since a narrow legend cuts the end off.
		if mixed && s.Model.Title != "" {
			parts = append(parts, scene.Plain(s.Model.Title))
		}
		if parts == nil {
			parts = notation.Words([...]string{"present setting", "the same values"}[min(i, 1)])
		}
		all[i].Text = notation.Joined(parts)
	}
}

// withComparison adds the compared settings to a view, which gets the room above their legend.
func withComparison(draw func(*Job) error) func(*Job) error {
	return func(j *Job) error {
		all, err := j.compare()
		if err != nil {
			return err
		}
		if j.Plotter.others = nil; all == nil {
			return draw(j)
		}
		j.Others, j.Plotter.others, j.compared, j.key = all[1:], all[1:], true, all[0].Key
		var keys []sheet.Key
		for _, s := range all {
			keys = append(keys, s.Key)
		}
		whole := j.Height
		j.Height = max(whole-j.Keys(keys), whole/2)
		j.Sheet.Height = j.Height
		err = draw(j)
		j.Sheet.Height = whole
		for _, s := range j.Others {
			j.Title += "; compared with " + s.Text.String()
			if lacking := slices.DeleteFunc(slices.Clone(j.Shown), s.Has); len(lacking) > 0 {
				var symbols []scene.Text
				for _, name := range lacking {
					symbols = append(symbols, j.Model.Symbol(name))
				}
				j.Notes = append(j.Notes, slices.Concat(scene.Plain("“"+s.Model.Title+"” has no "), notation.Joined(symbols), scene.Plain(" to draw here.")))
			}
		}
		return err
	}
}

// Has reports whether the setting's model has a name to plot.
func (s Setting) Has(name string) bool {
	_, known := s.Model.Symbols[name]
	_, parameter := s.Model.Values[name]
	return known && !parameter
}

// WithOthers appends the runs of the compared settings.
func WithOthers(runs []*run.Result, others []Setting) []*run.Result {
	runs = slices.Clip(runs)
	for _, s := range others {
		runs = append(runs, s.Runs...)
	}
	return runs
}
