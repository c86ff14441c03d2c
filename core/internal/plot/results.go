package plot

import (
	"fmt"
	"slices"

	"saltus/core/study"
	"saltus/internal/wire"
)

// blank makes an empty result for each study that a view can show.
var blank = map[string]func() study.Result{
	"sweep":      func() study.Result { return new(study.Sweep) },
	"chart":      func() study.Result { return new(study.Chart) },
	"basins":     func() study.Result { return new(study.Basins) },
	"verdict":    func() study.Result { return new(study.Verdict) },
	"orbit":      func() study.Result { return new(study.Orbits) },
	"branch":     func() study.Result { return new(study.Branches) },
	"lyapunov":   func() study.Result { return new(study.Lyapunov) },
	"spectrum":   func() study.Result { return new(study.Spectrum) },
	"map":        func() study.Result { return new(study.ReturnMap) },
	"equilibria": func() study.Result { return new(study.Equilibria) },
	"tangency":   func() study.Result { return new(study.Tangency) },
}

// EncodeResult packs a result for DecodeResult. Of a sweep's cycles it keeps two turns, since no
// more is drawn.
func EncodeResult(result study.Result) []byte {
	if sweep, ok := result.(*study.Sweep); ok {
		short := *sweep
		short.Columns, result = slices.Clone(sweep.Columns), &short
		for i, c := range short.Columns {
			if first := len(c.Before) - 2*max(c.Order, c.Listed); c.Order > 0 && first > 0 {
				short.Columns[i].Before, short.Columns[i].After = c.Before[first:], c.After[first:]
			}
		}
	}
	var c wire.Codec
	wire.Value(&c, result)
	return c.Data
}

// DecodeResult unpacks the result of the named study.
func DecodeResult(verb string, data []byte) (study.Result, error) {
	if blank[verb] == nil {
		return nil, fmt.Errorf("plot: no view shows the study %q", verb)
	}
	c, result := wire.Codec{Data: data, Reading: true}, blank[verb]()
	wire.Value(&c, result)
	return result, c.Err
}

// Hold keeps a result for the views whose Spec names its study, in place of the one before.
func (p *Plotter) Hold(result study.Result) {
	if p.results == nil {
		p.results = map[string]study.Result{}
	}
	p.results[result.Head().Study] = result
}

// held returns the result of a study, or nil if spec does not name it.
func held[R study.Result](p *Plotter, spec Spec, verb string) (result R) {
	if _, named := spec.Studies[verb]; named {
		result, _ = p.results[verb].(R)
	}
	return result
}

// needed returns the result without which a view has nothing to show.
func needed[T any, R interface {
	*T
	study.Result
}](j *job, verb string) (R, error) {
	result := held[R](j.plotter, j.Spec, verb)
	if result == nil {
		return nil, refuse("the view %q needs the study %q", j.View, verb)
	}
	return result, nil
}
