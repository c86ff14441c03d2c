package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// MostCompared is how many settings can stand beside the page's own.
const MostCompared = 3

// Compared is another setting for the same plots. Its fields are as in a Spec.
type Compared struct {
	Request study.Request        `json:"request"`
	Starts  []map[string]float64 `json:"starts"`
	Studies map[string]bool      `json:"studies"`
}

// setting is one side of a comparison. Its job draws on the common sheet, with a plotter of its own.
type setting struct {
	*job
	sheet.Key
	// runs have the names of the page's model. There are none if err is set.
	runs []*study.Run
	// own is the first run, with the names of its own model.
	own *study.Run
	err error
}

// Beside returns the plotter that holds the results of a compared setting, counted from 1. Any
// other number gives p itself.
func (p *Plotter) Beside(number int) *Plotter {
	if number < 1 || number > MostCompared {
		return p
	}
	if p.beside[number-1] == nil {
		p.beside[number-1] = &Plotter{}
	}
	return p.beside[number-1]
}

// compare solves and names the settings: the page's own, then j.Compared. It returns none if
// nothing is compared.
func (j *job) compare() ([]setting, error) {
	if len(j.Compared) == 0 {
		return nil, nil
	}
	if len(j.Compared) > MostCompared {
		return nil, refuse("at most %d settings can be compared with the first", MostCompared)
	}
	runs, err := j.plotter.trajectories(j.ctx, j.Spec)
	if err != nil {
		return nil, err
	}
	theme, until := themeOf(j.Spec), orElse(j.Request.Until, j.Request.Start+j.model.Defaults.Until)
	all := []setting{{job: j, Key: sheet.Key{Color: theme.Curve(0)}, runs: runs, own: runs[0]}}
	for i, compared := range j.Compared {
		other := *j
		other.plotter, other.others = j.plotter.Beside(i+1), nil
		other.Request, other.Starts, other.Studies = compared.Request, compared.Starts, compared.Studies
		other.Request.Start, other.Request.Until = j.Request.Start, &until
		if err := other.plotter.describe(j.ctx, other.Request); err != nil {
			return nil, err
		}
		other.model = other.plotter.model
		// The colours that the page's starts leave free come first.
		s := setting{job: &other, Key: sheet.Key{Badge: sheet.Badge(i + 1), Color: theme.Curve(1 + (len(runs)-1+i)%5)}}
		var solved []*study.Run
		solved, s.err = other.plotter.trajectories(j.ctx, other.Spec)
		for _, run := range solved {
			renamed := *run
			renamed.Path = aligned(run.Path, runs[0].Path.Names)
			s.runs, s.own = append(s.runs, &renamed), solved[0]
		}
		all = append(all, s)
	}
	nameSettings(all)
	return all, nil
}

// aligned returns a path with the given names. Those that it lacks have no values to draw.
func aligned(path *study.Path, names []string) *study.Path {
	renamed := &study.Path{Names: names, T: path.T, Jumps: path.Jumps}
	for _, name := range names {
		values := samples(path, name)
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, len(path.T))
		}
		renamed.Values = append(renamed.Values, values)
	}
	return renamed
}

// value returns that of a parameter, or a variable's at the first start.
func (s setting) value(name string) (value float64, ok bool) {
	if _, ok := s.model.values[name]; ok {
		return s.parameter(name), true
	}
	if s.own == nil || len(s.own.Path.T) == 0 || !slices.Contains(s.model.Variables, name) {
		return 0, false
	}
	return samples(s.own.Path, name)[0], true
}

// valueNames lists the parameters, and then the variables.
func (s setting) valueNames() (names []string) {
	for _, parameter := range s.model.Parameters {
		names = append(names, parameter.Name)
	}
	return append(names, s.model.Variables...)
}

// valueSymbol sets a parameter's name, or a variable's start such as x(0).
func (s setting) valueSymbol(name string) scene.Text {
	if !slices.Contains(s.model.Variables, name) {
		return s.model.symbol(name)
	}
	return slices.Concat(s.model.symbol(name), scene.Plain("("), number(s.Request.Start, 6), scene.Plain(")"))
}

func (s setting) equation(name string, value float64) scene.Text {
	return slices.Concat(s.valueSymbol(name), scene.Plain("\u00a0=\u00a0"), number(value, 6))
}

func mixesModels(all []setting) bool {
	return slices.ContainsFunc(all, func(s setting) bool { return s.model.identity != all[0].model.identity })
}

// nameSettings names each setting by what tells it from the others: the values on which those of
// its model disagree, and that model.
func nameSettings(all []setting) {
	mixed := mixesModels(all)
	for i, s := range all {
		var parts []scene.Text
		for _, name := range s.valueNames() {
			value, known := s.value(name)
			if !known || !slices.ContainsFunc(all, func(other setting) bool {
				theirs, shared := other.value(name)
				return shared && theirs != value && other.model.identity == s.model.identity
			}) {
				continue
			}
			parts = append(parts, s.equation(name, value))
		}
		// The title comes last, since a narrow legend cuts the end off.
		if mixed && s.model.Title != "" {
			parts = append(parts, scene.Plain(s.model.Title))
		}
		if parts == nil {
			parts = words([...]string{"present setting", "the same values"}[min(i, 1)])
		}
		all[i].Text = joined(parts)
	}
}

// withComparison adds the compared settings to a view, which gets the room above their legend.
func withComparison(draw func(*job) error) func(*job) error {
	return func(j *job) error {
		all, err := j.compare()
		if err != nil {
			return err
		}
		if j.plotter.others = nil; all == nil {
			return draw(j)
		}
		j.others, j.plotter.others, j.compares, j.key = all[1:], all[1:], true, all[0].Key
		var keys []sheet.Key
		for _, s := range all {
			keys = append(keys, s.Key)
		}
		whole := j.Height
		j.Height = max(whole-j.Keys(keys), whole/2)
		j.Sheet.Height = j.Height
		err = draw(j)
		j.Sheet.Height = whole
		for _, s := range j.others {
			j.Title += "; compared with " + s.Text.String()
			if lacking := slices.DeleteFunc(slices.Clone(j.Shown), s.has); len(lacking) > 0 {
				var symbols []scene.Text
				for _, name := range lacking {
					symbols = append(symbols, j.model.symbol(name))
				}
				j.Notes = append(j.Notes, slices.Concat(scene.Plain("“"+s.model.Title+"” has no "), joined(symbols), scene.Plain(" to draw here.")))
			}
		}
		return err
	}
}

// has reports whether the setting's model has a name to plot.
func (s setting) has(name string) bool {
	_, known := s.model.symbols[name]
	_, parameter := s.model.values[name]
	return known && !parameter
}

// withOthers appends the runs of the compared settings.
func withOthers(runs []*study.Run, others []setting) []*study.Run {
	runs = slices.Clip(runs)
	for _, s := range others {
		runs = append(runs, s.runs...)
	}
	return runs
}
