package ensemble

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

// Result describes many paths of one model.
type Result struct {
	lab.Header
	Summary
	// Names lists the variables, then the named quantities.
	Names []string `json:"names"`
	Bands Bands    `json:"bands"`
	// Samples are some of the paths, from the second on: the first is the one that run gives.
	Samples []course.Path `json:"samples"`
	// Cloud[k] has the last value of Names[k] in the first of the paths that Final describes.
	Cloud []lab.Numbers `json:"cloud"`
	// Histograms has one of the last values for each of Names.
	Histograms []Histogram `json:"histograms"`
	// First is of the time of the first impulse, unless none fires. Clocks without a condition do not count.
	First *Histogram `json:"first,omitempty"`

	// Part is set, and nothing else, if the request has a lab.Share that asks for one.
	Part *Part `json:"-"`
}

// Summary is an ensemble in a few numbers. Each error is a standard error, which tells of the number of
// paths and not of the solver's accuracy.
type Summary struct {
	Paths int     `json:"paths"`
	Seed  int     `json:"seed"`
	Start float64 `json:"start"`
	Until float64 `json:"until"`
	// Endings counts all the paths by their status.
	Endings []Ending `json:"endings"`
	// Final describes the variables at the end, and Quantities the named quantities, if there are any. A path
	// that the model stops counts with its last state. One that fails has none, and is left out with a warning.
	Final      Spread  `json:"final"`
	Quantities *Spread `json:"quantities,omitempty"`
	// Impulses are in the order declared. A path that ends early counts as far as it came.
	Impulses []Impulse `json:"impulses"`
	Chances  []Chance  `json:"chances"`
	// Growth lists the densities that stay positive.
	Growth []Growth `json:"growth"`
}

// Ending is one way in which paths end.
type Ending struct {
	// Status is that of a run.
	Status     string     `json:"status"`
	Count      int        `json:"count"`
	Share      float64    `json:"share"`
	ShareError lab.Number `json:"shareError"`
	// Time is the mean time at which they end.
	Time      lab.Number `json:"time"`
	TimeError lab.Number `json:"timeError"`
	// Path is the first of them, counted from 0, and Message is what it says.
	Path    int    `json:"path"`
	Message string `json:"message"`
}

// Spread describes a random state.
type Spread struct {
	// Paths is how many it rests on.
	Paths         int         `json:"paths"`
	Mean          lab.Numbers `json:"mean"`
	MeanError     lab.Numbers `json:"meanError"`
	Variance      lab.Numbers `json:"variance"`
	VarianceError lab.Numbers `json:"varianceError"`
	// Nine paths in ten lie between Low and High, the quantiles at 5% and 95%.
	Low    lab.Numbers `json:"low"`
	Median lab.Numbers `json:"median"`
	High   lab.Numbers `json:"high"`
}

// Impulse tells how one fires.
type Impulse struct {
	// Text is its label, or else its occasion as written.
	Text string `json:"text"`
	// Count is the mean number of firings in a path.
	Count      float64    `json:"count"`
	CountError lab.Number `json:"countError"`
	// Share is that of the paths in which it fires at all, and FirstTime the mean time of the first firing in those.
	Share          float64    `json:"share"`
	ShareError     lab.Number `json:"shareError"`
	FirstTime      lab.Number `json:"firstTime"`
	FirstTimeError lab.Number `json:"firstTimeError"`
}

// The events whose chances are given.
const (
	// Extinction is ending at or below a level.
	Extinction = "extinction"
	// QuasiExtinction is being at or below that level at any time, and Outbreak at or above another.
	QuasiExtinction = "quasi-extinction"
	Outbreak        = "outbreak"
)

// Chance is that of an event for one variable.
type Chance struct {
	Event string  `json:"event"`
	Name  string  `json:"name"`
	Level float64 `json:"level"`
	// Set says that the request gave the level.
	Set        bool       `json:"set"`
	Definition string     `json:"definition"`
	Chance     float64    `json:"chance"`
	Error      lab.Number `json:"error"`
	// Low and High bound it with 95% confidence (Wilson 1927), whatever would have become of the Undecided.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Paths is how many it rests on. Of those, Undecided failed before the event, and count as without it.
	Paths     int `json:"paths"`
	Undecided int `json:"undecided"`
}

// Growth is the stochastic growth rate of a density: the mean change of its natural logarithm in unit time,
// between the time From and the end.
type Growth struct {
	Name  string     `json:"name"`
	From  float64    `json:"from"`
	Rate  float64    `json:"rate"`
	Error lab.Number `json:"error"`
	Paths int        `json:"paths"`
	// Dying says that it has at least halved, clearly beyond chance, and that the fall is not slowing down.
	Dying bool `json:"dying"`
}

// Bands describe the first Paths over time. A time at which a clock fires is listed twice: before and after.
type Bands struct {
	Paths int       `json:"paths"`
	T     []float64 `json:"t"`
	// Counts has the number of paths that have not failed by each time.
	Counts []int `json:"counts"`
	// Levels are those of the quantiles.
	Levels []float64 `json:"levels"`
	// Mean[k][i] is that of Names[k] at T[i], and Quantiles[k][q][i] its quantile at Levels[q].
	Mean      []lab.Numbers   `json:"mean"`
	Quantiles [][]lab.Numbers `json:"quantiles"`
}

// Histogram counts values in bins, each from one edge up to but not the next.
type Histogram struct {
	Name   string    `json:"name"`
	Edges  []float64 `json:"edges"`
	Counts []int     `json:"counts"`
	// Log says that the edges are spaced for a logarithmic axis.
	Log bool `json:"log"`
	// Below and Above count the values beyond the edges, which would have stretched the bins.
	Below int `json:"below"`
	Above int `json:"above"`
}
