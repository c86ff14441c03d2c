package fate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/sweep"
)

// Behaviour is the kind of motion that a trajectory settles on.
type Behaviour struct {
	// These are as in a Column.
	Status  string   `json:"status"`
	Regime  string   `json:"regime"`
	Motion  string   `json:"motion,omitempty"`
	Order   int      `json:"order"`
	Section int      `json:"section"`
	Extinct []string `json:"extinct,omitempty"`
	// Silent is set if the model has impulses, but in the long run none fires.
	Silent bool `json:"silent,omitempty"`
}

// Attractor is something that starts lead to. All that end with the same failure, or have not
// settled, count as one.
type Attractor struct {
	Behaviour
	// Description says what it is in a few words, such as "order-3 cycle".
	Description string `json:"description"`
	// Points are states just before returns: a whole cycle, or a sample of a larger attractor. An
	// equilibrium has itself.
	Points [][]float64 `json:"points"`
	// Period is that of a cycle whose points do not decide its future, as with a delay.
	Period float64 `json:"period,omitempty"`
	// Scales has, for each variable, a size against which differences in it are judged. It is 0
	// for a variable that plays no part.
	Scales []float64 `json:"scales"`
	// Share is the fraction of the cells that lead to it.
	Share float64 `json:"share"`
}

// BehaviourOf says what kind of motion a trajectory has settled on.
func BehaviourOf(s *lab.Setting, r *sweep.Result) Behaviour {
	jumps := slices.ContainsFunc(s.Model.Impulses, func(i model.Impulse) bool { return i.Acts() && !i.Stops })
	return Behaviour{
		Status: string(r.Outcome.Status), Regime: string(r.Regime), Motion: string(r.Motion), Order: r.Order,
		Section: s.SectionOf(r.Trail.Section), Extinct: s.NamesOf(r.Dying),
		Silent: jumps && r.Outcome.Status != hybrid.Stopped && (r.Regime == attractor.Equilibrium || r.Outcome.Status == hybrid.Limit || r.Trail.Watched() >= 0),
	}
}

const (
	// sampledPoints stand for an attractor that is no cycle.
	sampledPoints = 96
	// Two cycles or equilibria are the same if their points are within samePoint, in their scales.
	samePoint = 5e-5
	// Their periods must then agree to this share.
	samePeriod = 1e-3
)

// AttractorOf describes what a trajectory has settled on, so that it can be compared with others.
func AttractorOf(s *lab.Setting, r *sweep.Result) *Attractor {
	a := &Attractor{Behaviour: BehaviourOf(s, r), Points: [][]float64{}, Scales: make([]float64, len(s.Start))}
	count := 0
	switch r.Regime {
	case attractor.Periodic:
		a.Description, count = fmt.Sprintf("order-%d cycle", r.Order), r.Order
		if t := r.Trail; t.Remembers() {
			a.Period = t.Ago(0).T - t.Ago(r.Order).T
		}
	case attractor.Chaotic:
		a.Description, count = "chaos", sampledPoints
	case attractor.Quasiperiodic:
		a.Description, count = "quasi-periodic", sampledPoints
	case attractor.Equilibrium:
		a.Description, a.Points = "equilibrium", [][]float64{r.Rest}
	case attractor.Unsettled:
		a.Description = "not settled"
	case attractor.None:
		if a.Description = "stops: " + a.Status; a.Silent {
			a.Description = "oscillation"
		} else if r.Outcome.Status == hybrid.Stopped {
			a.Description = "meets a stop"
		}
	}
	if s.CountsGenerations(r.Trail.Section) {
		a.Description = lab.InGenerations(a.Description)
	}
	if r.Motion != "" {
		a.Description = string(r.Motion)
	}
	if r.Outcome.Status == hybrid.Blowup && s.Model.Generation() >= 0 {
		// The way out does not make another basin.
		a.Description, a.Motion = "escapes to infinity", ""
	}
	for k := range min(count, r.Trail.Known()) {
		// A cycle that needed Newton's method is one that the trail has not quite reached.
		point := r.Trail.Ago(k)
		if r.Orbit != nil {
			point = &r.Orbit.Returns[k].From.Point
		}
		a.Points = append(a.Points, point.State())
	}
	// A species that was never there leaves the same attractor as one that dies out.
	without := r.Dying
	for _, i := range r.Trail.Run.Essential {
		if r.Trail.Run.Density(i) && r.Trail.Peak(i) == 0 {
			without |= 1 << i
		}
		for _, point := range a.Points {
			if without>>i&1 == 0 {
				a.Scales[i] = max(a.Scales[i], math.Abs(point[i]), r.Trail.Run.Scale(i)/10)
			}
		}
	}
	a.Extinct = s.NamesOf(without)
	if a.Silent {
		a.Description += ", no impulse"
	}
	if len(a.Extinct) > 0 {
		a.Description += withoutWord + strings.Join(a.Extinct, " and ")
	}
	return a
}

const withoutWord = ", without "

// kind is the description, less the variables that die out. One that was ever negative is not said to, so
// the same attractor may be reached with other losses.
func (a *Attractor) kind() string {
	kind, _, _ := strings.Cut(a.Description, withoutWord)
	return kind
}

// Same reports whether two attractors, perhaps from different results for one setting, are the
// same. Cycles and equilibria must agree point by point; larger attractors must overlap.
func (a *Attractor) Same(b *Attractor) bool {
	if a.kind() != b.kind() || a.Section != b.Section && !a.Silent {
		return false
	}
	if a.Period > 0 && b.Period > 0 && math.Abs(a.Period-b.Period) > samePeriod*a.Period {
		return false
	}
	if len(a.Points) == 0 || len(b.Points) == 0 {
		return a.Description == b.Description
	}
	distance := func(p, q []float64) (d float64) {
		for i := range p {
			if scale := max(a.Scales[i], b.Scales[i]); scale > 0 {
				d = max(d, math.Abs(p[i]-q[i])/scale)
			}
		}
		return d
	}
	// typicalGap is the median distance from a point of one set to the nearest other of the second.
	typicalGap := func(from, to [][]float64, itself bool) float64 {
		var gaps []float64
		for i := 0; i < len(from); i += 1 + len(from)/16 {
			nearest := math.Inf(1)
			for j, q := range to {
				if !itself || j != i {
					nearest = min(nearest, distance(from[i], q))
				}
			}
			gaps = append(gaps, nearest)
		}
		slices.Sort(gaps)
		return gaps[len(gaps)/2]
	}
	tolerance := samePoint
	if a.Order == 0 && len(a.Points) > 1 {
		tolerance = max(0.02, 5*typicalGap(a.Points, a.Points, true), 5*typicalGap(b.Points, b.Points, true))
	}
	return min(typicalGap(b.Points, a.Points, false), typicalGap(a.Points, b.Points, false)) <= tolerance
}
