package main

import (
	"slices"

	"saltus/core/study"
)

// measureOptions ask for more about each of many trajectories.
type measureOptions struct {
	Measure []string `placeholder:"lyapunov,statistics" help:"Also compute the largest Lyapunov exponent, or the impulse rate, means and peaks."`
}

// header names the columns that cells fills, given the names of a result's statistics.
func (o *measureOptions) header(names []string) (header []string) {
	if slices.Contains(o.Measure, "lyapunov") {
		header = []string{"exponent per time", "exponent per return"}
	}
	if names != nil {
		header = slices.Concat(header, []string{"impulse rate"}, suffixed(names, " mean"), suffixed(names, " peak"), suffixed(names, " gain"))
	}
	return header
}

func (o *measureOptions) cells(names []string, e *study.Exponent, s *study.Statistics) (cells row) {
	if e != nil {
		cells = row{e.PerTime, e.PerReturn}
	} else if slices.Contains(o.Measure, "lyapunov") {
		cells = blanks(2)
	}
	if s != nil {
		cells = append(cells, s.ImpulseRate, s.Mean, s.Peak, s.Gain)
	} else if names != nil {
		cells = append(cells, blanks(1+3*len(names))...)
	}
	return cells
}
