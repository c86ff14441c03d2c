package hybrid

import (
	"flag"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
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
// trajectory another way on ARM. Saltation matrices, with gonum's axpy, do not steer it.
func TestNothingThatSteersATrajectoryIsFused(t *testing.T) {
	build := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-S", ".", "./agenda", "./past", "../ode", "../chance", "../root", "../kernel", "../expr")
	build.Env = append(os.Environ(), "GOARCH=arm64")
	assembly, err := build.CombinedOutput()
	if err != nil || !regexp.MustCompile(`\bFMULD\b`).Match(assembly) {
		t.Fatalf("no assembly: %v", err)
	}
	for _, match := range regexp.MustCompile(`(\w+\.go):\d+\)\s+FN?M(ADD|SUB)D`).FindAllSubmatch(assembly, -1) {
		if file := string(match[1]); file != "saltation.go" && file != "kick.go" && file != "axpy.go" {
			t.Errorf("%s", match[0])
		}
	}
}

func TestExpressRoutinesAgreeWithTheUsualWay(t *testing.T) {
	const wave = "x' = v; v' = 0.2*v - x; x(0) = 0; v(0) = 1;"
	for _, source := range []string{
		wave + "when x rises to 0.9: x -> 0.3*x, v -> v/2",
		wave + "when 0.9 falls to x if v > 0.8: x -> -x, v -> v/2; every 1.3: v -> 0.9*v",
		wave + "when x crosses 0.5: x -> 0, v -> 1; when v falls to 0.9: v -> 0.95",
		wave + "y' = abs(x); y(0) = 0; when x >= 0.7: x -> -0.2, v -> 1; when y rises to 1: y -> 0, x -> 0.8",
		wave + "every 0.7: v -> 0.8*v + 0.1",
		wave + "every 0.6: v -> 0.9*v; every 0.9 from 0.3 until 20: x -> x/2; at 5, 5.4, 25: v -> -v",
		wave + "y' = abs(x); y(0) = 0; every 1 if v > 0: x -> x - 0.6, y -> y/2; when x >= 0.9: v -> 0, x -> 0.5; when v falls to -0.3: y -> 0",
		wave + "when x rises to 0.5: x -> 0.95; when x rises to 0.9: x -> 0; when x rises to 1.1: x -> 0, v -> 1",
	} {
		m, err := lang.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		var records [2][]float64
		var warnings [2]int
		for way := range records {
			system := Compile(m, Options{})
			for i := 0; way == 1 && i < len(system.impulses); i++ {
				system.impulses[i].express = nil
			}
			run := system.NewSolver().Runs[0]
			run.Start(Setting{Rtol: 1e-12}, &Point{Mantissa: []float64{0, 1, 0}[:len(m.Variables)]}, 25)
			for pause := run.Advance(); pause != AtEnd; pause = run.Advance() {
				for _, firing := range run.Instant.Firings {
					if pause == AtInstant {
						records[way] = slices.Concat(records[way], []float64{run.Instant.Arrival.T, float64(firing.Impulse)}, firing.Before, firing.After)
					}
				}
			}
			warnings[way] = len(run.Warnings)
		}
		if len(records[0]) == 0 || len(records[0]) != len(records[1]) || !floats.EqualApprox(records[0], records[1], 1e-9) || warnings[0] != warnings[1] {
			t.Errorf("%s: %v with %d warnings, but usually %v with %d", source, records[0], warnings[0], records[1], warnings[1])
		}
	}
}
