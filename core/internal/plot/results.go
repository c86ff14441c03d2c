package plot

import (
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/internal/wire"
)

// Shows reports whether some view draws the result of a study.
func (p *Plotter) Shows(study string) bool {
	return slices.ContainsFunc(p.views, func(v View) bool { return v.shows(study) })
}

// EncodeResult packs for DecodeResult as much of a result as views draw.
func (p *Plotter) EncodeResult(result lab.Result) ([]byte, error) {
	study, err := p.Catalog.Study(result.Head().Study)
	if err != nil {
		return nil, err
	}
	if study.Brief != nil {
		result = study.Brief(result)
	}
	var c wire.Codec
	wire.Value(&c, result)
	return c.Data, nil
}

// DecodeResult unpacks the result of the named study.
func (p *Plotter) DecodeResult(name string, data []byte) (lab.Result, error) {
	study, err := p.Catalog.Study(name)
	if err != nil {
		return nil, err
	}
	if !p.Shows(name) {
		return nil, fmt.Errorf("plot: no view shows the study %q", name)
	}
	c, result := wire.Codec{Data: data, Reading: true}, study.Method.Blank()
	wire.Value(&c, result)
	return result, c.Err
}

// Hold keeps a result for the views whose Spec names its study, in place of the one before.
func (p *Plotter) Hold(result lab.Result) { p.results[result.Head().Study] = result }

// Keep adds a part of a survey to those kept, or to none if fresh is set. The caller solves the parts,
// since they take long enough to be shared out.
func (p *Plotter) Keep(part lab.Result, fresh bool) {
	p.keepWarnings(part.Head(), fresh)
	for _, v := range p.views {
		if v.Keep != nil && v.Study == part.Head().Study {
			v.Keep(p, part, fresh)
		}
	}
}

// Held returns the result of a study, or nil if the job's spec does not name it.
func Held[R lab.Result](j *Job, study string) (result R) {
	if _, named := j.Studies[study]; named {
		result, _ = j.Plotter.results[study].(R)
	}
	return result
}

// Needed returns the result of the view's own study, without which it has nothing to show.
func Needed[R interface {
	comparable
	lab.Result
}](j *Job) (result R, err error) {
	if held := Held[R](j, j.view.Study); held != result {
		return held, nil
	}
	return result, j.Lacking()
}

// Lacking refuses to draw the view without its study.
func (j *Job) Lacking() error { return Refuse("the view %q needs the study %q", j.View, j.view.Study) }

// Sides returns the options that give the axes of the view's survey.
func (j *Job) Sides() ([]lab.Side, error) {
	study, err := j.Plotter.Catalog.Study(j.view.Study)
	return study.Sides, err
}
