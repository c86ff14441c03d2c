package study_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

// runPlainly is run at the default tolerance.
func runPlainly(t testing.TB, source string, until float64) *study.Run {
	t.Helper()
	got := solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: &until})
	equal(t, source, got.Status, "ok")
	return got
}

// bumps have the height 1 at U = 0. Each has its area, and its width at half height.
var bumps = []struct {
	shape       string
	area, width float64
}{
	{"exp(-U^2)", math.Sqrt(math.Pi), 2 * math.Sqrt(math.Ln2)},
	{"exp(-abs(U))", 2, 2 * math.Ln2},
	{"sech(U)", math.Pi, 2 * math.Acosh(2)},
	{"1/(1 + U^2)^2", math.Pi / 2, 2 * math.Sqrt(math.Sqrt2-1)},
	{"(1 + U^2)^(-2.5)", 4. / 3, 2 * math.Sqrt(math.Pow(2, 0.4)-1)},
	{"1/(1 + abs(U))^5", 0.5, 2 * (math.Pow(2, 0.2) - 1)},
	{"(tanh(U + 20) - tanh(U - 20))/2", 40, 40},
	{"4*exp(-abs(U))/(1 + exp(-abs(U)))^2", 4, 4 * math.Acosh(math.Sqrt2)},
	{"max(0, 1 - U^2)", 4. / 3, math.Sqrt2},
}

func TestNarrowBumpsAreFound(t *testing.T) {
	// In each, s passes 50 at the speed 1 or, if it falls freely, 10.
	drivers := map[string]float64{
		"s = t":                                           1,
		"s' = v; v' = 0*s; s(0) = 0; v(0) = 1":            1,
		"s' = v; v' = 1; s(0) = 0; v(0) = 0":              10,
		"s' = v; v' = 1e7*(1 - v); s(0) = 0; v(0) = 0.99": 1,
	}
	const w = 1e-4
	for _, bump := range bumps {
		shape := strings.ReplaceAll(bump.shape, "U", "((s - 50)/1e-4)")
		for driver, speed := range drivers {
			for rate, want := range map[string]float64{shape: bump.area, "heav(" + shape + " - 0.5)": bump.width} {
				source := "x' = 1e4*" + rate + "; x(0) = 1; " + driver
				tolerance{Rel: 1e-6}.check(t, source, runPlainly(t, source, 100).State[0], 1+want/speed)
			}
			source := "x' = 0; x(0) = 0; when " + shape + " crosses 0.5; " + driver
			if times := timesOf(runPlainly(t, source, 100).Events); len(times) != 2 {
				t.Errorf("%s: fires at %v", source, times)
			} else {
				tolerance{Rel: 1e-6}.check(t, source, times[1]-times[0], w*bump.width/speed)
			}
		}
	}
}

func TestAWindowInTime(t *testing.T) {
	for _, rate := range []string{"heav(exp(-((t - 50)/0.1)^2) - 0.5)", "if(exp(-((t - 50)/0.1)^2) > 0.5, 1, 0)", "floor(1.9999999999999*exp(-((t - 50)/0.1)^2))"} {
		tolerance{Abs: 1e-9}.check(t, rate, runPlainly(t, "x(0) = 0; x' = "+rate, 100).State[0], 0.2*math.Sqrt(math.Ln2))
	}
}

func TestNarrowBarriersReflect(t *testing.T) {
	for _, force := range []string{
		"2000*(X - 50)*exp(-100*(X - 50)^2)", "2000*(X - 50)*exp(-100*X^2 + 1e4*X - 25e4)", "1e5*tanh(1e3*(X - 50))*sech(1e3*(X - 50))^2",
		"1e9*(X - 50)/(1 + 1e8*(X - 50)^2)^4", "(0.001/(X - 50))^13",
	} {
		for _, u := range []struct{ length, shift, time float64 }{{1, 0, 1}, {1e6, 0, 1e-6}, {1e-6, 0, 1e6}, {1, -50, 1}, {-1, 1000, 1}} {
			source := fmt.Sprintf("v' = (%s)/T; x' = L*v/T; X = (x - x0)/L; v(0) = 1; x(0) = x0; L = %v; x0 = %v; T = %v", force, u.length, u.shift, u.time)
			tolerance{Abs: 1e-3}.check(t, source, runPlainly(t, source, 100*u.time).State[0], -1)
		}
	}
}

func TestASoftCeilingAtTheTopOfAFlight(t *testing.T) {
	// Without the ceiling, the flight would top out at 50 when t = 10. It turns at 49.99 instead.
	got := runPlainly(t, "x' = v; v' = -1 - 1e5*exp(1e5*(x - 49.99)); x(0) = 0; v(0) = 10", 19)
	tolerance{Abs: 2e-3}.check(t, "speed", got.State[1], 10-19-2*math.Sqrt(0.02))
}

func TestAFrontThinnerThanTheToleranceIsLeftInTime(t *testing.T) {
	// The speed clings to 0.2 until t = 1, and then gains (t - 1)²/2.
	for rtol, steepness := range map[float64]string{1e-4: "1e6", 1e-6: "1e7", 1e-9: "1e8"} {
		source := "v' = t - tanh(" + steepness + "*(v - 0.2)); v(0) = 0"
		got := solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: new(3.), Rtol: &rtol})
		tolerance{Abs: 100 * rtol}.check(t, source, got.State[0], 2.2)
	}
}

func TestRemovableSingularitiesAreStillPassed(t *testing.T) {
	const si1 = 0.946083070367183
	for rate, want := range map[string]float64{
		"sin(s)/s": 2 * si1, "(1 - cos(s))/s^2": 2 * (si1 + math.Cos(1) - 1), "sin(s)^2/(1 - cos(s))": 2 + 2*math.Sin(1),
	} {
		tolerance{Rel: 1e-8}.check(t, rate, runPlainly(t, "x' = "+rate+"; s' = 1; x(0) = 0; s(0) = -1", 2).State[0], want)
	}
}

func TestHardIntegrals(t *testing.T) {
	for integral, want := range map[string]float64{
		"exp(-s), s, 0, 1e6":                              1,
		"exp(-s), s, 1e6, 0":                              -1,
		"exp(-s), s, 50, 1e300":                           math.Exp(-50),
		"s^20*exp(-s), s, 0, 1e9":                         math.Gamma(21),
		"exp(-s)*cos(s), s, 0, 1e6":                       0.5,
		"exp(-s)/sqrt(s), s, 0, 1e6":                      math.Sqrt(math.Pi),
		"exp(-s^2), s, -1e8, 3e8":                         math.Sqrt(math.Pi),
		"exp(-(log(s) - 3)^2/1e-6)/s, s, 0, 1e6":          1e-3 * math.Sqrt(math.Pi),
		"1 + 1e4*exp(-((s - 0.3)/1e-5)^2), s, 0, 1":       1 + 0.1*math.Sqrt(math.Pi),
		"1/(1 + s^2), s, -1e15, 1e15":                     math.Pi,
		"s^(-3.5), s, 1, 1e30":                            0.4,
		"1/s, s, 1e-100, 1e100":                           200 * math.Ln10,
		"s^3/(exp(s) - 1), s, 0, 1e5":                     math.Pow(math.Pi, 4) / 15,
		"heav(s - 50)*heav(50.25 - s), s, 0, 1e4":         0.25,
		"if(s > 0, sqrt(s), 0), s, -1e6, 1":               2. / 3,
		"heav(s)*sqrt(s), s, -1e6, 1":                     2. / 3,
		"floor(s), s, 0, 100":                             4950,
		"abs(sin(s)), s, 0, 100*pi":                       200,
		"s^1e6, s, 0, 1":                                  1 / (1e6 + 1),
		"log(s), s, 0, 1":                                 -1,
		"s^(-0.9), s, 0, 1":                               10,
		"(1 - s)^(-0.9), s, 0, 1":                         10,
		"1/sqrt(1 - s^2), s, -1, 1":                       math.Pi,
		"1/sqrt(s - 1000), s, 1000, 1001":                 2,
		"1/sqrt(cos(s)), s, 0, pi/2":                      math.Gamma(0.25) * math.Gamma(0.25) / math.Sqrt(8*math.Pi),
		"1/sqrt(abs(s - 0.3)), s, 0, 1":                   2 * (math.Sqrt(0.3) + math.Sqrt(0.7)),
		"exp(-integral(u, u, 0, s)), s, 0, 1e6":           math.Sqrt(math.Pi / 2),
		"integral(exp(-s - u), u, 0, 1e6), s, 0, 1e6":     1,
		"integral(exp(-s), s, 0, 1e6)*exp(-s), s, 0, 1e6": 1,
	} {
		got := solve[*study.Run](t, study.Request{Study: "run", Source: "x(0) = 0; x' = integral(" + integral + ")", Until: new(1.)})
		equal(t, integral, got.Status, "ok")
		tolerance{Rel: 1e-7}.check(t, integral, got.State[0], want)
	}
	for _, integral := range []string{"1/s, s, 0, 1", "1/s, s, -1, 1", "1/(s - 0.3)^2, s, 0, 1", "(1 - s)^(-1.1), s, 0, 1", "1/(1 - s), s, 0, 1"} {
		got := solve[*study.Run](t, study.Request{Study: "run", Source: "x(0) = 0; x' = t*integral(k*" + integral + "); k = 1", Until: new(1.)})
		equal(t, integral, got.Status, "undefined")
	}
}

func TestAFactorThatIsOffHidesWhatIsUndefined(t *testing.T) {
	// The area of v/(1 - exp(-v)) from -1 to 1, by quadrature.
	const area = 2.0550092682244965
	for rate, want := range map[string]float64{
		"heav(abs(v) - 1e-5)*v/(1 - exp(-v)) + heav(1e-5 - abs(v))":         area,
		"v/(1 - exp(-v))*(1 - heav(1e-5 - abs(v))) + heav(1e-5 - abs(v))":   area,
		"if(abs(v) > 1e-5, v/(1 - exp(-v)), 1)":                             area,
		"(abs(v) > 1e-5)*2*v/(2 - 2*exp(-v)) + (abs(v) <= 1e-5)*(1 + v/2) ": area,
		"heav(v - 0.25)*log(v)":                                             -0.75 - 0.25*math.Log(0.25),
		"1 + heav(a - 1)*v*v/a":                                             2,
	} {
		got := runPlainly(t, "m' = "+rate+"; v' = 1; v(0) = -1; m(0) = 0; a = 0", 2)
		tolerance{Rel: 1e-8}.check(t, rate, got.State[0], want)
	}
}

func TestAFactorThatIsOffHidesUndefinedDerivatives(t *testing.T) {
	for _, term := range []string{"heav(x - 5)*sqrt(x - 5)", "sqrt(max(x - 5, 0))", "heav(x - 5)*x/(y - y)", "if(x > 5, log(x - 5), 0)"} {
		source := "x' = 1 - x + " + term + "; y' = -2*y; x(0) = 0; y(0) = 1"
		tolerance{Rel: 1e-8}.checkAll(t, term, parts(orbitOf(t, source+"; every 1: x -> x/2, y -> y + 1").Multipliers, 0), []float64{0.5 / math.E, math.Exp(-2)})
		if strings.Contains(term, "max") {
			continue
		}
		found := solve[*study.Equilibria](t, study.Request{Study: "equilibria", Source: source}).Equilibria
		if len(found) == 0 {
			t.Fatalf("%s: no equilibrium", term)
		}
		tolerance{Rel: 1e-10}.checkAll(t, term, parts(found[0].Eigenvalues, 0), []float64{-1, -2})
	}
}
