package trace

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/verdict"
	"saltus/core/internal/tabular"
)

// Tell gives the picture the numbers and the outcome of its runs, once Shown is set.
func (j Pen) Tell(runs []*run.Result) {
	j.Data, j.Outcome = func() plot.Data { return j.runData(runs) }, j.runOutcome(runs)
}

// runData lists the samples of every trajectory. A setting or a start has a column only if there
// are several.
func (j Pen) runData(runs []*run.Result) plot.Data {
	var header []string
	legend, settings := j.Legend(), [][]*run.Result{runs}
	if legend != nil {
		header = append(header, "compared setting")
	}
	if len(runs) > 1 {
		header = append(header, "start number")
	}
	for _, s := range j.Others {
		settings = append(settings, s.Runs)
	}
	names := slices.Clone(runs[0].Path.Names)
	for _, earlier := range runs[0].Path.Earlier {
		if slices.Contains(j.Shown, earlier.Name) {
			names = append(names, earlier.Name)
		}
	}
	rows := func(yield func(tabular.Row) bool) {
		for k, own := range settings {
			for start, run := range own {
				var lead tabular.Row
				if legend != nil {
					lead = append(lead, legend[k])
				}
				if len(runs) > 1 {
					lead = append(lead, start+1)
				}
				if !yieldSamples(lead, paths.Aligned(run.Path, names), yield) {
					return
				}
			}
		}
	}
	note := "Each row is a point of a trajectory."
	if j.Model.Map {
		note = "Each row is a generation."
	}
	header = append(append(header, "t"), names...)
	return plot.Data{Header: header, Rows: rows, Note: note + " A jump has two rows with the same time: before and after."}
}

func yieldSamples(lead tabular.Row, path *course.Path, yield func(tabular.Row) bool) bool {
	for i, t := range path.T {
		sample := append(slices.Clip(lead), t)
		for _, values := range path.Values {
			sample = append(sample, values[i])
		}
		if !yield(sample) {
			return false
		}
	}
	return true
}

func (j Pen) runOutcome(runs []*run.Result) string {
	var parts []string
	if verdict := plot.Held[*verdict.Result](j.Job, verdict.Name); verdict != nil && !runs[0].Failed() {
		parts = append(parts, verdict.Sentence)
	}
	for i, run := range runs {
		parts = append(parts, fmt.Sprintf("From start %d: %s", i+1, j.course(run)))
	}
	for _, s := range j.Others {
		if len(s.Runs) > 0 {
			parts = append(parts, "With "+s.Text.String()+": "+j.course(s.Runs[0]))
		}
	}
	return strings.Join(parts, " ")
}

// course says how far each plotted variable ranges along a run, and how the run ends.
func (j Pen) course(r *run.Result) string {
	var parts []string
	for _, name := range j.Shown {
		list := paths.Samples(r.Path, name)
		if len(list) == 0 || name == "t" {
			continue
		}
		if low, high := extremes(list); !math.IsNaN(low) {
			parts = append(parts, fmt.Sprintf("%s stays between %s and %s, and ends at %s",
				j.Model.Symbol(name), notation.Spoken(low), notation.Spoken(high), notation.Spoken(list[len(list)-1])))
		}
	}
	if len(j.Model.Own()) > 0 {
		parts = append(parts, notation.Counted(run.Count(r), "impulse")+" up to t = "+notation.Spoken(r.T))
	}
	if r.Status != "ok" {
		return strings.Join(parts, "; ") + ". " + r.Message
	}
	return strings.Join(parts, "; ") + "."
}

// extremes is slices.Min and slices.Max, but compares first, since min and max are calls in WebAssembly.
func extremes(list []float64) (low, high float64) {
	low, high = list[0], list[0]
	for _, v := range list {
		if !(v > low && v < high) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}
