package truth

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/locus"
	"saltus/core/internal/studies/curves"
)

var unfolded = flag.Int("unfoldings", 7, "how many models with a point of codimension two to generate")

// twoParameters is what was found in a plane of parameters.
type twoParameters struct {
	plane
	locus.Doubts
	curves []*locus.Curve
	points []locus.Point
}

func (f *twoParameters) follow(ctx context.Context, source string) error {
	s, err := catalog.Studies().Prepare(curves.Study(), lab.Request{Source: source})
	if err != nil {
		return err
	}
	params := [2]int{slices.Index(s.ParameterNames(), "P"), slices.Index(s.ParameterNames(), "Q")}
	f.Doubts, err = locus.Follow(ctx, locus.Survey{
		Flow: rest.SurveyOf(s, s.Params, params[0], f.box[0][0], f.box[0][1]), Params: params, Box: f.box, Progress: func(float64) {},
		Found: func(c *locus.Curve, points []locus.Point) {
			f.curves, f.points = append(f.curves, c), append(f.points, points...)
		},
	})
	return err
}

// fault returns the first way in which the findings differ from the truth, or "".
func (f *twoParameters) fault(u unfolding) string {
	if len(f.Unfollowed) > 0 {
		return fmt.Sprintf("UNFOLLOWED: %v", f.Unfollowed)
	}
	for k, p := range f.points {
		if k > 0 || p.Type != u.point || gap(f.sharesAt(p.At), f.shares(0, 0)) > 1e-8 {
			return fmt.Sprintf("INVENTED point: %v, %.2g off, of %d", p.Type, gap(f.sharesAt(p.At), f.shares(0, 0)), len(f.points))
		}
	}
	if u.point != "" && len(f.points) == 0 {
		return "MISSED point"
	}
	// Every true place is near a line, and the lines are no longer than the truth.
	const samples = 6000
	surplus := 0.0
	for _, c := range f.curves {
		if c.Ends[0].Reason == locus.Lost || c.Ends[1].Reason == locus.Lost {
			return fmt.Sprintf("LOST: %s, %v", c.Type, c.Ends)
		}
		for k, n := range c.Nodes[1:] {
			surplus += gap(f.sharesAt(c.Nodes[k].At), f.sharesAt(n.At))
		}
	}
	for _, a := range u.arcs {
		before := f.shares(a.at(a.first))
		for k := range samples {
			here := f.shares(a.at(a.first + (arcReach-a.first)*float64(k)/samples))
			if min(here[0], here[1]) > 0 && max(here[0], here[1]) < 1 {
				if surplus -= gap(before, here); k%10 == 0 && f.distance(a, here) > 1e-4 {
					return fmt.Sprintf("MISSED curve: %s at %.5f by %.2g", a.kind, here, f.distance(a, here))
				}
			}
			before = here
		}
	}
	if surplus > 0.02 {
		return fmt.Sprintf("INVENTED curve: %.3g too long", surplus)
	}
	return ""
}

func gap(a, b [2]float64) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// distance is that of a place from the nearest line of an arc's type.
func (f *twoParameters) distance(a arc, p [2]float64) float64 {
	least := math.Inf(1)
	for _, c := range f.curves {
		for k := 1; k < len(c.Nodes) && c.Type == a.kind; k++ {
			from, to := f.sharesAt(c.Nodes[k-1].At), f.sharesAt(c.Nodes[k].At)
			x, y := to[0]-from[0], to[1]-from[1]
			share := min(max(((p[0]-from[0])*x+(p[1]-from[1])*y)/max(x*x+y*y, 1e-300), 0), 1)
			least = min(least, gap(p, [2]float64{from[0] + share*x, from[1] + share*y}))
		}
	}
	return least
}

func TestCurvesOfGeneratedModels(t *testing.T) {
	made, faults, doubts := 0, 0, 0
	for seed := *first; seed < *first+*unfolded; seed++ {
		family, d := unfoldings[seed%len(unfoldings)], dice{rand.New(rand.NewPCG(uint64(seed), 23))}
		if *only != "" && family.name != *only {
			continue
		}
		u, found := family.make(d), twoParameters{plane: planeOf(d)}
		m := disguise(u.sheared(found.plane, d), d)
		err := found.follow(t.Context(), m.source)
		if err != nil {
			t.Fatalf("%s %d: %v\n%s", family.name, seed, err, m.source)
		}
		if made++; found.Truncated || found.Continuum {
			doubts++
		}
		t.Logf("%s %d: %d curves, %+v", family.name, seed, len(found.curves), found.Doubts)
		if fault := found.fault(u); fault != "" {
			faults++
			t.Errorf("%s %d: %s\nbox %v\n%s", family.name, seed, fault, found.box, m.source)
		}
	}
	t.Logf("%d models: %d with a fault, %d with a needless doubt", made, faults, doubts)
}
