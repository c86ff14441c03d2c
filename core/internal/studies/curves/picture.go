package curves

import (
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/rest"
)

// picture is the box of parameters, and what has been found in it. Calls of its methods must not overlap.
type picture struct {
	setting *lab.Setting
	// Each axis has From below To.
	first, second grid.Axis
	curves        []Curve
	points        []Point
	// done counts the progressParts that have been reported.
	done int
}

const (
	progressParts = 1000
	// equilibriaShare of the progress goes to the equilibria, which are far cheaper than cycles.
	equilibriaShare = 0.1
)

func pictureOf(s *lab.Setting) (p *picture, err error) {
	p = &picture{setting: s}
	if p.first, p.second, err = grid.Parameters(s, sides()); err != nil {
		return nil, err
	}
	if p.first.Name == p.second.Name {
		return nil, lab.BadInput("The two axes are both %s.", p.first.Name)
	}
	for _, a := range []*grid.Axis{&p.first, &p.second} {
		if a.From == a.To {
			return nil, lab.BadInput("The range of %s is empty: both ends are %v.", a.Name, a.To)
		}
		a.From, a.To = min(a.From, a.To), max(a.From, a.To)
	}
	for corner := range 4 {
		at := [2]float64{[...]float64{p.first.From, p.first.To}[corner%2], [...]float64{p.second.From, p.second.To}[corner/2]}
		if err := rest.CheckDelays(s, p.params(at)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// params returns all parameters at a place in the box.
func (p *picture) params(at [2]float64) []float64 {
	return p.second.With(p.first.With(p.setting.Params, at[0]), at[1])
}

// add takes a finished curve with the points on it that are not yet listed, and shows them.
func (p *picture) add(c Curve, points ...Point) {
	c.Visible = slices.ContainsFunc(c.Stretches, func(s Stretch) bool { return s.Visible })
	p.curves, p.points = append(p.curves, c), append(p.points, points...)
	p.setting.Show(func() lab.Result { return p.soFar() })
}

// stretchesOf joins the like segments of a line of so many nodes. nature describes the one from node
// i to the next, without First and Last.
func stretchesOf(nodes int, nature func(i int) Stretch) []Stretch {
	stretches := []Stretch{}
	for i := range nodes - 1 {
		s, last := nature(i), len(stretches)-1
		if last < 0 || stretches[last].Visible != s.Visible || stretches[last].Criticality != s.Criticality {
			s.First = i
			stretches = append(stretches, s)
		}
		stretches[len(stretches)-1].Last = i + 1
	}
	return stretches
}

// warnLost says where and why a curve, named as in "fold curve", could be followed no further.
func (p *picture) warnLost(curve string, at [2]float64, because string) {
	p.setting.Warn(fmt.Sprintf("lost: A %s could not be followed past %s, because %s.", curve, p.place(at), because))
}

func (p *picture) place(at [2]float64) string {
	return fmt.Sprintf("%s = %s, %s = %s", p.first.Name, lab.Digits(at[0], 6), p.second.Name, lab.Digits(at[1], 6))
}

// progress reports the share of the whole work that is done, and never goes back.
func (p *picture) progress(share float64) {
	if done := int(share * progressParts); done > p.done && p.setting.Request.Progress != nil {
		p.done = done
		p.setting.Request.Progress(done, progressParts)
	}
}

func (p *picture) soFar() *Result {
	return &Result{
		Status: "ok", Message: fmt.Sprintf("Found %s, with %s.", lab.Plural(len(p.curves), "curve"), lab.Plural(len(p.points), "special point")),
		Param: p.first.Name, Param2: p.second.Name, Range: [2]float64{p.first.From, p.first.To}, Range2: [2]float64{p.second.From, p.second.To},
		Curves: append([]Curve{}, p.curves...), Points: append([]Point{}, p.points...),
	}
}
