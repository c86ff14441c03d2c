package characteristic

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// lambert returns the roots of λ = a + b exp(-λ τ), as a + W(b τ exp(-a τ))/τ on many branches of W.
func lambert(a, b, tau float64) (roots []complex128) {
	log := cmplx.Log(complex(b*tau, 0)) - complex(a*tau, 0)
	for k := -100; k <= 100; k++ {
		target := log + complex(0, 2*math.Pi*float64(k))
		if b < 0 && real(log) < -1 && (k == 0 || k == -1) {
			// The two real branches solve log(u) - u = Re log for u = -W.
			low, high := 1.0, [...]float64{1e9, 0}[k+1]
			for range 2000 {
				if u := (low + high) / 2; math.Log(u)-u > real(log) {
					low = u
				} else {
					high = u
				}
			}
			roots = append(roots, complex(a-low/tau, 0))
			continue
		}
		w := target - cmplx.Log(target)
		if b > 0 && k == 0 {
			w = complex(min(math.Exp(real(log)), max(real(log), 1)), 0)
		}
		for range 200 {
			w -= (w + cmplx.Log(w) - target) / (1 + 1/w)
		}
		// The sum cancels if a τ is large, and a step of Newton's method brings the digits back.
		root := complex(a, 0) + w/complex(tau, 0)
		term := complex(b, 0) * cmplx.Exp(-root*complex(tau, 0))
		roots = append(roots, root-(root-complex(a, 0)-term)/(1+complex(tau, 0)*term))
	}
	return roots
}

func check(t *testing.T, name any, s Spectrum, want []complex128, least int, tolerance float64) {
	t.Helper()
	slices.SortFunc(want, func(a, b complex128) int { return cmp.Compare(real(b), real(a)) })
	if len(s.Roots) < least || s.Floor >= 0 && len(s.Roots) < MaxGrowing {
		t.Fatalf("%v: only %v, down to %v", name, s.Roots, s.Floor)
	}
	for k, root := range s.Roots {
		near := func(z complex128) bool { return cmplx.Abs(z-root) <= tolerance*cmplx.Abs(z) }
		if !slices.ContainsFunc(want, near) || !near(complex(real(want[k]), imag(root))) {
			t.Fatalf("%v: root %d is %v, want %v", name, k, root, want[k])
		}
	}
	if s.Stable() != (real(want[0]) < 0) {
		t.Errorf("%v: stable is %v with the root %v", name, s.Stable(), want[0])
	}
}

func scalar(a, b, tau float64) Equation {
	return Equation{1, []Term{{0, []float64{a}}, {tau, []float64{b}}}}
}

func TestOneVariableHasLambertsRoots(t *testing.T) {
	for _, c := range [][3]float64{
		{0, -1, 1}, {0, -1, 2}, {0, 1, 1}, {0, -0.1, 1}, {-1, -2, 100}, {-1, -0.9, 1000}, {-1, -2, 5000}, {-1, 0.5, 1e-9},
		{-1e6, -5e5, 1}, {-1e4, 1, 1}, {50, -1, 1}, {0, -1e-12, 1e12}, {0, -2e12, 1e-12}, {1, -1.5, 0.3},
	} {
		check(t, c, scalar(c[0], c[1], c[2]).Rightmost(4), lambert(c[0], c[1], c[2]), 4, 1e-11)
	}
}

// mixed has independent equations, seen in variables that mix them all and have units of any size.
func mixed(random *rand.Rand, parts [][3]float64) Equation {
	n := len(parts)
	v, units, length := make([]float64, n), make([]float64, n), 0.0
	for i := range v {
		v[i], units[i] = 0.5+random.Float64(), math.Pow(10, 12*random.Float64()-6)
		length += v[i] * v[i]
	}
	mirror := func(i, k int) float64 {
		if i == k {
			return 1 - 2*v[i]*v[k]/length
		}
		return -2 * v[i] * v[k] / length
	}
	e := Equation{Size: n}
	for p, part := range parts {
		for _, term := range [...][2]float64{{0, part[0]}, {part[2], part[1]}} {
			slopes := make([]float64, n*n)
			for k := range slopes {
				slopes[k] = mirror(k/n, p) * term[1] * mirror(p, k%n) * units[k/n] / units[k%n]
			}
			e.Terms = append(e.Terms, Term{term[0], slopes})
		}
	}
	return e
}

func TestMixedEquationsKeepTheirRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var parts [][3]float64
		var want []complex128
		pace := math.Pow(10, 12*random.Float64()-6)
		for k := range 2 + random.IntN(3) {
			part := [3]float64{pace * (0.5 - 3*random.Float64()), pace * (1 - 4*random.Float64()), math.Pow(10, 2*random.Float64()-1) / pace}
			if k == 1 && random.IntN(4) == 0 {
				part = parts[0]
			}
			parts, want = append(parts, part), append(want, lambert(part[0], part[1], part[2])...)
		}
		check(t, parts, mixed(random, parts).Rightmost(2), want, 1, 1e-8)
	}
}

func TestSpecialEquations(t *testing.T) {
	if s := scalar(1, -3, 0).Rightmost(4); !slices.Equal(s.Roots, []complex128{-2}) || !s.Stable() {
		t.Errorf("no delay: %v", s)
	}
	if s := scalar(0, -1/math.E, 1).Rightmost(2); len(s.Roots) != 2 || cmplx.Abs(s.Roots[0]+1)+cmplx.Abs(s.Roots[1]+1) > 1e-6 {
		t.Errorf("a double root: %v", s)
	}
	for _, neutral := range []Equation{scalar(0, -math.Pi/2, 1), scalar(-1, 1, 3), scalar(1, -1, 1)} {
		if s := neutral.Rightmost(2); s.Stable() || s.Growing() > 0 || s.Floor >= 0 {
			t.Errorf("%v is neutral: %v", neutral, s)
		}
	}
	// The delay drops out of the determinant, which is (λ + 1)².
	hidden := Equation{2, []Term{{0, []float64{-1, 0, 0, -1}}, {1, []float64{1, 1, -1, -1}}}}
	if s := hidden.Rightmost(6); len(s.Roots) != 2 || !s.Stable() {
		t.Errorf("finitely many roots: %v", s)
	}
	if s := scalar(0, -1, -1).Rightmost(2); s.Stable() || len(s.Roots) > 0 {
		t.Errorf("a negative delay: %v", s)
	}
}
