package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"saltus/core/study"
)

func parts(values []study.Complex, part int) (list []float64) {
	for _, v := range values {
		list = append(list, float64(v[part]))
	}
	return list
}

// withoutIdleImpulses drops the impulses that change nothing, as the reference does.
func withoutIdleImpulses(o study.Orbit) study.Orbit {
	for i := len(o.Before) - 2; i >= 0; i-- {
		if slices.Equal(o.Before[i], o.After[i]) {
			o.FlightTimes[i+1] += o.FlightTimes[i]
			o.Before, o.After = slices.Delete(o.Before, i, i+1), slices.Delete(o.After, i, i+1)
			o.FlightTimes = slices.Delete(o.FlightTimes, i, i+1)
		}
	}
	return o
}

func TestPapersOrbits(t *testing.T) {
	eachPaperCase(t, "orbit", 46, func(t *testing.T, c paperCase) {
		want, r := decode[paperOrbit](t, c.Value), c.request("orbit")
		r.Order = &want.Order
		found := solve[*study.Orbits](t, r).Orbits
		i := slices.IndexFunc(found, func(o study.Orbit) bool {
			return math.Abs(o.Period/want.Period-1) < 1e-4 && math.Abs(float64(o.Multipliers[0][0])-want.Multipliers[0]) < 1e-3
		})
		if i < 0 {
			t.Fatalf("not among %+v", found)
		}
		got, tol := withoutIdleImpulses(found[i]), c.Tolerance
		tol.check(t, "period", got.Period, want.Period)
		tol.checkAll(t, "before", slices.Concat(got.Before...), slices.Concat(want.Before...))
		tol.checkAll(t, "after", slices.Concat(got.After...), slices.Concat(want.After...))
		tol.checkAll(t, "multipliers", parts(got.Multipliers, 0), want.Multipliers)
		equal(t, "stable", got.Stable, want.Stable)
		if c.Model == "zhao2014" {
			tol.checkAll(t, "imaginary parts", parts(got.Multipliers, 1), want.MultipliersImg)
		} else {
			tol.checkAll(t, "flights", got.FlightTimes, want.FlightTimes)
			tol.check(t, "criterion", float64(got.Criterion.Multiplier), want.Multipliers[0])
		}
	})
}

var surveys sync.Map

// branchesOf surveys a whole range, from a setting that does not hold the answer.
func branchesOf(t *testing.T, c paperCase, param string) *study.Branches {
	t.Helper()
	r := c.request("branch")
	delete(r.Set, param)
	r.Param, r.Rtol, r.Points, r.MaxOrder = param, nil, new(60), new(8)
	r.From, r.To = new(0.), new(map[string]float64{"q": 30, "r": 2, "p": 4.5, "u": 1, "alpha": 0.7, "tau": 0.16}[param])
	if c.Model == "baek2012" && c.Params["a"] == 0.4 {
		r.MaxOrder = nil
	}
	survey, _ := surveys.LoadOrStore(fmt.Sprint(c.Model, r.Set, r.Init), sync.OnceValue(func() *study.Branches {
		return solve[*study.Branches](t, r)
	}))
	return survey.(func() *study.Branches)()
}

func TestPapersBifurcations(t *testing.T) {
	eachPaperCase(t, "bifurcation_point", 35, func(t *testing.T, c paperCase) {
		if c.ID == "baek-feigenbaum" {
			want, got := decode[struct{ At, Ratios []float64 }](t, c.Value), branchesOf(t, c, "q").Cascades[0]
			c.Tolerance.checkAll(t, "flips", got.Values, want.At)
			c.Tolerance.checkAll(t, "ratios", got.Ratios, want.Ratios)
			return
		}
		want := decode[struct {
			Parameter, Type string
			At              float64
			Order           int
		}](t, c.Value)
		var values []float64
		for _, p := range branchesOf(t, c, want.Parameter).Points {
			if p.Type == want.Type && p.Order == want.Order && math.Abs(p.Value/want.At-1) < 1e-4 {
				values = append(values, p.Value)
			}
		}
		c.Tolerance.checkAll(t, "value", values, []float64{want.At})
		tolerance{Abs: 1e-8}.checkAll(t, "value", values, []float64{want.At})
	})
}

func TestPapersLyapunovExponents(t *testing.T) {
	eachPaperCase(t, "lyapunov", 6, func(t *testing.T, c paperCase) {
		want := decode[struct {
			PerImpulse float64 `json:"per_impulse"`
			PerTime    float64 `json:"per_time"`
		}](t, c.Value)
		r := c.request("lyapunov")
		r.Rtol = nil
		got := solve[*study.Lyapunov](t, r)
		tolerance{Abs: c.Tolerance.PerImpulse}.check(t, "per return", got.PerReturn[0], want.PerImpulse)
		tolerance{Abs: c.Tolerance.PerTime}.check(t, "per time", got.PerTime[0], want.PerTime)
		// The reference's tolerance is five standard deviations.
		tolerance{Rel: 0.7}.check(t, "standard error", got.PerReturnError[0], c.Tolerance.PerImpulse/5)
	})
}

func TestPapersEquilibria(t *testing.T) {
	eachPaperCase(t, "equilibrium", 4, func(t *testing.T, c paperCase) {
		want := decode[struct {
			Point []float64
			Real  []float64 `json:"eigenvalues_re"`
			Imag  []float64 `json:"eigenvalues_im"`
			Type  string
		}](t, c.Value)
		found := solve[*study.Equilibria](t, c.request("equilibria")).Equilibria
		found = slices.DeleteFunc(found, func(e study.Equilibrium) bool { return math.Abs(e.State[0]-want.Point[0]) > 1e-3 })
		equal(t, "equilibria there", len(found), 1)
		c.Tolerance.checkAll(t, "point", found[0].State, want.Point)
		equal(t, "type", found[0].Type, strings.Split(want.Type, ",")[0])
		if want.Real != nil {
			c.Tolerance.checkAll(t, "real parts", parts(found[0].Eigenvalues, 0), want.Real)
			c.Tolerance.checkAll(t, "imaginary parts", parts(found[0].Eigenvalues, 1), want.Imag)
		}
	})
}

func paperCaseNamed(t *testing.T, id string) paperCase {
	t.Helper()
	cases := reference[paperCase](t, "papers.json")
	return cases[slices.IndexFunc(cases, func(c paperCase) bool { return c.ID == id })]
}

func TestWeiAndChensTangentOrbit(t *testing.T) {
	c := paperCaseNamed(t, "wei-tangency")
	want, got := decode[map[string][]float64](t, c.Value), solve[*study.Tangency](t, c.request("tangency"))
	for name, point := range map[string][]float64{"A": got.A, "C": got.C, "D": got.D, "G": got.G, "A_plus": got.APlus} {
		c.Tolerance.checkAll(t, name, point, want[name])
	}
	for _, start := range [][]float64{{0.84, 0.54}, {0.84, 0.52}, {0.84, 0.83}, {0.84, 0.85}, {1.3, 0.5}, {1.3, 0.2}} {
		r := c.request("run")
		r.Init = named(start)
		equal(t, fmt.Sprint("safe at ", start), inside(got.Safe, start), len(solve[*study.Run](t, r).Events) == 0)
	}
	equal(t, "Case I", solve[*study.Tangency](t, study.Request{Study: "tangency", Model: "wei2012"}).Status, "notfound")
}

func inside(polygon [][]float64, p []float64) (in bool) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if (a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
			in = !in
		}
	}
	return in
}

func TestVerdictsNameTheSpeciesThatDieOut(t *testing.T) {
	for _, id := range []string{"zhao-p3", "zhao-p32", "zhao-p35", "zhao-p405", "zhao-u008", "zhao-u040", "zhao-u075", "zhao-u095"} {
		c := paperCaseNamed(t, id)
		want, got := decode[map[string]any](t, c.Value), solve[*study.Verdict](t, c.request("verdict"))
		equal(t, id+" species lost", len(got.Dying), 3-len(want["survivors"].([]any)))
		for _, d := range got.Dying {
			c.Tolerance.check(t, id, float64(d.Growth)/float64(got.Order), want["log_growth_per_period_"+d.Name].(float64))
			contains(t, got.Sentence, d.Name+", dies out")
		}
	}
}
