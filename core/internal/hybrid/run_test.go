package hybrid

import (
	"flag"
	"math"
	"os"
	"os/exec"
	"regexp"
	"testing"

	"pgregory.net/rapid"

	"saltus/core/internal/lang"
)

func TestAnExtendedRunEndsWhereTheWholeOneDoes(t *testing.T) {
	m, err := lang.Parse("x' = 1 + y; y' = -y; x(0) = 0; y(0) = 0; when x rises to 1: x -> 0; every 0.5 from 2: y -> y + 1")
	if err != nil {
		t.Fatal(err)
	}
	run := Compile(m, Options{}).NewSolver().Runs[0]
	follow := func(stops ...float64) (end Point, firings int) {
		run.Start(Setting{Rtol: 1e-11}, &Point{Mantissa: []float64{0, 0}}, stops[0])
		for _, stop := range stops {
			run.Extend(stop)
			for pause := run.Advance(); pause != AtEnd; pause = run.Advance() {
				if pause == AtInstant {
					firings += len(run.Instant.Firings)
				}
			}
		}
		run.Now(&end)
		return end, firings
	}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	whole, want := follow(10)
	rapid.Check(t, func(t *rapid.T) {
		// Quarters land on both kinds of impulse.
		stop := rapid.OneOf(rapid.Float64Range(0, 10), rapid.Map(rapid.IntRange(0, 40), func(k int) float64 { return float64(k) / 4 })).Draw(t, "stop")
		end, got := follow(stop, 10)
		if got != want || math.Abs(end.Value(0)-whole.Value(0)) > 1e-9 {
			t.Fatalf("%d impulses to %v, want %d to %v", got, end.State(), want, whole.State())
		}
	})
}

// A fused multiply-add rounds once where others round twice, which would send a chaotic
// trajectory another way on ARM. Tangents do not steer the trajectory.
func TestNothingThatSteersATrajectoryIsFused(t *testing.T) {
	build := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-S", ".", "../ode", "../kernel", "../expr")
	build.Env = append(os.Environ(), "GOARCH=arm64")
	assembly, err := build.CombinedOutput()
	if err != nil || !regexp.MustCompile(`\bFMULD\b`).Match(assembly) {
		t.Fatalf("no assembly: %v", err)
	}
	for _, match := range regexp.MustCompile(`(\w+\.go):\d+\)\s+FN?M(ADD|SUB)D`).FindAllSubmatch(assembly, -1) {
		if string(match[1]) != "saltation.go" {
			t.Errorf("%s", match[0])
		}
	}
}
