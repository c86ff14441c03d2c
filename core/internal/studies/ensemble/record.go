package ensemble

import (
	"slices"
	"strings"

	"saltus/core/internal/hybrid"
)

// Part has the records of some paths in a row, from the path First on. They are rows of numbers, which
// cross quickly between the page's workers.
type Part struct {
	First int
	// Ends has an end for each path.
	Ends [][]float64
	// Tracks has, for each tracked path, all values at each time. Logs has the logarithms of its densities at the
	// two marks and at the end.
	Tracks, Logs [][]float64
	// Jumps has, for each sample path, the time of each jump and all values before and after it.
	Jumps [][]float64
	// Remarks has the first message of each status, and the first warning of each kind.
	Remarks []Remark
}

// Remark is what a path has said. Kind is its status, or the kind of a warning.
type Remark struct {
	Path       int
	Kind, Text string
	Warning    bool
}

func (p *Part) add(next *Part) {
	p.Ends, p.Tracks = append(p.Ends, next.Ends...), append(p.Tracks, next.Tracks...)
	p.Logs, p.Jumps = append(p.Logs, next.Logs...), append(p.Jumps, next.Jumps...)
	for _, r := range next.Remarks {
		p.remark(r)
	}
}

func (p *Part) remark(r Remark) {
	i := slices.IndexFunc(p.Remarks, func(old Remark) bool { return old.Kind == r.Kind && old.Warning == r.Warning })
	if i < 0 {
		p.Remarks = append(p.Remarks, r)
	} else if r.Path < p.Remarks[i].Path {
		p.Remarks[i] = r
	}
}

func (p *Part) hear(path int, run *hybrid.Run) {
	p.remark(Remark{Path: path, Kind: string(run.Outcome.Status), Text: run.Outcome.Message})
	for _, warning := range run.Warnings {
		kind, text, _ := strings.Cut(warning, ": ")
		p.remark(Remark{path, kind, text, true})
	}
}

// statuses numbers the ways in which a path ends. All after the first two are failures.
var statuses = [...]hybrid.Status{
	hybrid.OK, hybrid.Stopped, hybrid.Blowup, hybrid.Undefined, hybrid.Zeno, hybrid.Sliding, hybrid.Limit,
}

// An end holds a path's status and last time, and then the lists that the plan's methods below return.
const statusAt, timeAt, valuesAt = 0, 1, 2

func failed(end []float64) bool { return end[statusAt] > 1 }

func (p *plan) width() int { return valuesAt + len(p.names) + 2*len(p.Model.Impulses) + len(p.levels) }

// valuesIn has the last value for each name.
func (p *plan) valuesIn(end []float64) []float64 { return end[valuesAt:][:len(p.names)] }

// countsIn has the number of firings of each impulse.
func (p *plan) countsIn(end []float64) []float64 {
	return end[valuesAt+len(p.names):][:len(p.Model.Impulses)]
}

// firstsIn has the time of the first firing of each impulse that has any.
func (p *plan) firstsIn(end []float64) []float64 {
	return end[valuesAt+len(p.names)+len(p.Model.Impulses):][:len(p.Model.Impulses)]
}

// reachedIn has the chance that the path has reached each level, given its steps.
func (p *plan) reachedIn(end []float64) []float64 { return end[len(end)-len(p.levels):] }
