package hybrid

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
)

// twinModel has one threshold, pinned or not and either way round, on a density or another variable.
func twinModel(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	threshold := pick("x rises to %.3f", "%.3f falls to x", "x*y crosses %.3f", "y + x rises to %.3f")
	return "x' = " + pick("x*y", "1 + y") + "; y' = -y; x(0) = 1; y(0) = 1; when " + fmt.Sprintf(threshold, 4*random.Float64()-2) + ": x -> 0"
}

func TestTwinsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	decades := func(low, high float64) float64 { return math.Pow(10, low+(high-low)*random.Float64()) }
	signed := func(low, high float64) float64 { return math.Copysign(decades(low, high), random.Float64()-0.5) }
	for range 30 {
		source := twinModel(random)
		m, err := lang.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		comp := compile(m, Options{})
		p, d, g := comp.program, comp.trial, &comp.guards[0]
		inKernel := []*expr.Node{comp.shortestStep(), comp.instantWidth(), comp.stepAfterCut(), comp.guardRate(g, p.Read(d.Slope[g.component]))}
		results, isClear := p.Cells(len(inKernel)), p.Cell()
		twins := p.Routine(p.Block(func(a *kernel.Assignments) {
			a.SetAll(results, inKernel)
			a.Set(isClear, comp.clearOf(g))
		}))
		r := comp.NewSolver().Runs[0]
		r.Start(Setting{Rtol: decades(-13, -3)}, &Point{Mantissa: []float64{1, 1}}, 1)
		c := r.cells
		for range 200 {
			c[d.T], c[d.H], c[d.Fraction], c[r.minStep] = signed(-3, 9), decades(-12, 2), decades(-5, 0), decades(-20, -12)
			c[d.T1], c[d.Next], c[d.Slope[g.component]] = c[d.T]+c[d.H], c[d.H]*decades(-1, 1), signed(-3, 3)
			c[d.Latest[g.component]], c[g.noise], c[g.value] = c[d.Slope[g.component]], decades(-17, -10), signed(-18, -6)
			if r.variables[0].scalable {
				r.sizes.setExponent(0, -scaleBits*random.IntN(2))
			}
			r.call(twins)
			for i, inGo := range []float64{r.shortestStep(), r.instantWidth(), r.stepAfterCut(c[d.Fraction]), r.slope(g)} {
				if c[results[i]] != inGo {
					t.Fatalf("%s: twin %d is %v in the kernel and %v in Go", source, i, c[results[i]], inGo)
				}
			}
			// The kernel adds two roundings of which Go takes the larger, so they agree but for a factor of 2.
			on := r.onSurface(g)
			c[g.value] /= 2
			if c[isClear] != 0 && on || c[isClear] == 0 && !r.onSurface(g) {
				t.Fatalf("%s: clearOf is %v at %v, where onSurface is %v", source, c[isClear], 2*c[g.value], on)
			}
		}
		if g.pinned >= 0 {
			r.sizes.setExponent(0, 0)
			r.pin(g)
			c[r.variables[0].floor] = decades(-16, -6)
			r.call(g.setMargin)
			if c[g.margin] != r.pinnedMargin(g) {
				t.Fatalf("%s: the margin is %v in the kernel and %v in Go", source, c[g.margin], r.pinnedMargin(g))
			}
		}
	}
}
