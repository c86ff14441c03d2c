package study_test

import (
	"math"
	"reflect"
	"testing"

	"saltus/core/study"
)

func TestChartOfPulseHarvesting(t *testing.T) {
	// The stock survives if (1 - p) e^T > 1, and then has the multiplier e^-T / (1 - p).
	r := study.Request{
		Study: "chart", Source: "x' = x*(1 - x); x(0) = 0.5; T = 1 in [0.2, 2]; p = 0.5 in [0.1, 0.9]; every T: x -> (1 - p)*x",
		Param: "T", Points: new(7), Points2: new(5), Measure: []string{"lyapunov", "statistics"}, Workers: 1,
	}
	got := solve[*study.Chart](t, r)
	equal(t, "cells", len(got.Cells), 35)
	for i, cell := range got.Cells {
		period, p := got.Values[i%7], got.Values2[i/7]
		growth, tol := period+math.Log(1-p), tolerance{Abs: 1e-7}
		equal(t, "order", cell.Order, 1)
		equal(t, "extinct", len(cell.Extinct) > 0, growth < 0)
		tol.check(t, "exponent", float64(cell.Lyapunov.PerReturn), -math.Abs(growth))
		tol.check(t, "rate", float64(cell.Statistics.ImpulseRate), 1/period)
		tol.check(t, "mean", cell.Statistics.Mean[0], max(growth, 0)/period)
	}
}

func TestChartMarksWhereNoImpulseFires(t *testing.T) {
	got := solve[*study.Chart](t, study.Request{
		Study: "chart", Source: "x' = x*(K - x); x(0) = 0.1; K = 1; h = 1; when x rises to h: x -> x/2",
		Param: "K", Values: []float64{1, 2}, Param2: "h", Values2: []float64{0.5, 1.5, 2.5},
	})
	for i, want := range []bool{false, false, true, false, true, true} {
		equal(t, "silent", got.Cells[i].Silent, want)
	}
}

func TestBasinsOfABistableSystem(t *testing.T) {
	got := solve[*study.Basins](t, study.Request{
		Study: "basins", Source: "x' = (x - 0.3)*(1 - x^2); y' = -y; x(0) = 0; y(0) = 1; every 1: y -> y + 1",
		From: new(-2.), To: new(2.), Points: new(9), Points2: new(3),
	})
	equal(t, "attractors", len(got.Attractors), 2)
	for i, cell := range got.Cells {
		tolerance{Abs: 1e-7}.check(t, "x", got.Attractors[cell].Points[0][0], math.Copysign(1, got.Values[i%9]-0.3))
	}
	tolerance{Abs: 1e-12}.check(t, "share", got.Attractors[0].Share, 5./9)
}

func TestBasinsOfThePapers(t *testing.T) {
	// The cases zhao-p12-periodic and zhao-lyapunov-p12 of papers.json.
	r := study.Request{Study: "basins", Model: "zhao2014", Set: map[string]float64{"p": 1.2}, Points: new(8), Workers: 1}
	zhao := solve[*study.Basins](t, r)
	found := map[string]int{}
	for _, a := range zhao.Attractors {
		found[a.Description]++
	}
	if want := map[string]int{"order-3 cycle": 1, "chaos": 1}; !reflect.DeepEqual(found, want) {
		t.Errorf("got %v, want %v", found, want)
	}
	r.Workers = 3
	equal(t, "the same with three workers", reflect.DeepEqual(solve[*study.Basins](t, r), zhao), true)

	// In wei-tangency, starts between D and C escape control.
	wei := solve[*study.Basins](t, study.Request{
		Study: "basins", Model: "wei2012", Set: map[string]float64{"h": 1.4},
		Values: []float64{0.84}, Values2: []float64{0.53, 0.54, 0.83, 0.84},
	})
	equal(t, "cells", [4]int(wei.Cells), [4]int{0, 1, 1, 0})
	equal(t, "escape", wei.Attractors[1].Description, "equilibrium, no impulse")
}
