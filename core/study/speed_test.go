package study_test

import (
	"testing"

	"saltus/core/study"
)

// BenchmarkYardstick is the job of bench/yardstick.c, for profiling.
func BenchmarkYardstick(b *testing.B) { yardstick(b, true) }

func BenchmarkShortCuts(b *testing.B) { yardstick(b, false) }

func yardstick(b *testing.B, exhaustive bool) {
	b.Helper()
	for b.Loop() {
		solve[*study.Sweep](b, study.Request{
			Study: "sweep", Model: "baek2012", Param: "q", From: new(0.5), To: new(30.), Points: new(1000),
			Transient: new(499), Keep: new(1), Exhaustive: exhaustive, Workers: 1,
		})
	}
}

func BenchmarkBranches(b *testing.B) {
	for b.Loop() {
		solve[*study.Branches](b, study.Request{Study: "branch", Model: "zhao2014", MaxOrder: new(4), Workers: 1})
	}
}

func BenchmarkChart(b *testing.B) {
	for b.Loop() {
		solve[*study.Chart](b, study.Request{Study: "chart", Model: "zhao2014", Points: new(12), Workers: 1})
	}
}
