package truth

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"saltus/core/study"
)

var (
	count = flag.Int("models", 360, "how many models to generate")
	first = flag.Int("first", 0, "the seed of the first model")
	only  = flag.String("family", "", "generate only this family")
)

type family struct {
	name string
	make func(dice) specimen
}

var families = []family{
	{"births", epidemicWithBirths}, {"crowded", crowdedPrey}, {"enriched", enrichedPrey}, {"volterra", volterra},
	{"well", doubleWell}, {"spring", spring}, {"springs", coupledSprings}, {"hopf", hopf}, {"fold", foldOfCycles},
	{"quota", quota}, {"pitchfork", pitchfork}, {"outbreak", outbreak}, {"competition", cyclicCompetition},
	{"harvest", pulsedLogistic}, {"vaccination", pulsedEpidemic}, {"ball", ball}, {"integrator", integrator},
	{"logistic", logisticMap}, {"tent", tentMap}, {"leslie", leslie}, {"stroboscope", stroboscope}, {"late", lateBlow},
}

// truth is what is known of a specimen, in its natural variables and time. Zero means not known.
type truth struct {
	regime, status, motion string
	order                  int
	// factor is the growth per return, exponent the largest per return, and crossing the time of depletion.
	period, factor, exponent, crossing float64
	// dying has the growth rate, per cycle or per unit time, of each density that may be said to die out.
	rest, dying state
}

func undecided(v *study.Verdict) bool {
	return v.Motion == "" && (v.Regime == "unsettled" || v.Regime == "none" && v.Status == "limit")
}

func far(got, want, share float64) bool { return !(math.Abs(got-want) <= share*math.Abs(want)) }

// falsehood returns the first claim of a verdict that is not true, or "".
func (m *disguised) falsehood(v *study.Verdict) string {
	for _, d := range v.Dying {
		want, dies := m.dying[strings.ToLower(strings.TrimSuffix(d.Name, "v"))]
		if d.Per == "unit time" {
			want *= m.pace
		}
		if !dies || far(float64(d.Growth), want, 1e-3) {
			return fmt.Sprintf("dying: want %v", m.dying)
		}
	}
	switch {
	case undecided(v):
		return ""
	case m.regime != "" && v.Regime != m.regime, m.status != "" && v.Status != m.status, v.Order != m.order, v.Motion != m.motion:
		return fmt.Sprintf("kind: want %s %s %s %d", m.regime, m.status, m.motion, m.order)
	case v.Orbit != nil && m.period > 0 && far(v.Orbit.Period*m.pace, m.period, 1e-4):
		return fmt.Sprintf("period: want %v", m.period/m.pace)
	case v.Orbit != nil && v.Orbit.Stable != (m.motion == ""):
		return "stability"
	case m.factor > 0 && (v.Growth == nil || far(float64(v.Growth.Rate), math.Log(m.factor), 1e-2)):
		return fmt.Sprintf("factor: want %v", m.factor)
	case m.exponent > 0 && far(float64(v.Lyapunov.PerReturn), m.exponent, 0.05):
		return fmt.Sprintf("exponent: want %v", m.exponent)
	case m.crossing > 0 && far(timeIn(v.Sentence)*m.pace, m.crossing, 2e-3):
		return fmt.Sprintf("crossing: want %v", m.crossing/m.pace)
	case v.Regime == "equilibrium" && strings.Contains(v.Sentence, "stable"):
		return "stability"
	}
	for name, want := range m.rest {
		c := m.charts[name]
		if got := (v.Rest[slices.Index(v.Variables, written(name))] - c.shift) / c.scale; !(math.Abs(got-want) <= 1e-4*max(math.Abs(want), 0.1)) {
			return fmt.Sprintf("rest: %s is %v, not %v", name, want, got)
		}
	}
	return ""
}

func timeIn(sentence string) float64 {
	_, after, _ := strings.Cut(sentence, "t = ")
	number, _, _ := strings.Cut(after, ",")
	time, _ := strconv.ParseFloat(number, 64)
	return time
}

func TestVerdictsOnGeneratedModels(t *testing.T) { checkVerdicts(t, families, *count) }

// checkVerdicts holds the verdicts on so many models to what is known of them.
func checkVerdicts(t *testing.T, families []family, count int) {
	t.Helper()
	var next, made, open, wrong atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			for k := int(next.Add(1)) - 1; k < count; k = int(next.Add(1)) - 1 {
				seed := *first + k
				family, d := families[seed%len(families)], dice{rand.New(rand.NewPCG(uint64(seed), 11))}
				if *only != "" && family.name != *only {
					continue
				}
				m := disguise(family.make(d), d)
				made.Add(1)
				result, err := study.Solve(t.Context(), study.Request{Study: "verdict", Source: m.source})
				if err != nil {
					t.Errorf("%s %d: %v\n%s", family.name, seed, err, m.source)
					continue
				}
				v := result.(*study.Verdict)
				if fault := m.falsehood(v); fault != "" {
					wrong.Add(1)
					t.Errorf("FALSE %s %d: %s; got %s\n%s", family.name, seed, fault, v.Sentence, m.source)
				} else if undecided(v) {
					open.Add(1)
					t.Logf("UNDECIDED %s %d: %s\n%s", family.name, seed, v.Sentence, m.source)
				}
			}
		})
	}
	group.Wait()
	t.Logf("%d models: %d false, %d undecided", made.Load(), wrong.Load(), open.Load())
	if open.Load()*50 > made.Load() {
		t.Errorf("more than 2%% are undecided")
	}
}
