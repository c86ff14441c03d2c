// Package plot turns results into scenes. Each view is one file and one entry in views.
package plot

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

var views = map[string]func(*job) error{
	"phase":    withComparison(drawPhase),
	"series":   withComparison(drawSeries),
	"diagram":  drawDiagram,
	"chart":    drawChart,
	"basins":   drawBasins,
	"map":      withComparison(drawMap),
	"orbits":   drawOrbits,
	"lyapunov": drawLyapunov,
	"spectrum": drawSpectrum,
}

// Spec says what to draw. What it leaves out takes a default that suits the model.
type Spec struct {
	View string `json:"view"`
	// Request gives the model, its parameters and the options of its studies.
	Request study.Request `json:"request"`
	// Starts has one entry for each trajectory, in place of the request's Init.
	Starts []map[string]float64 `json:"starts"`
	// Studies names the held results to show. One is false if it is for earlier parameters, and
	// only stands in until the next is there.
	Studies map[string]bool `json:"studies"`
	// Compared are drawn in the phase plane, the time series and the return map too, over the same span of time.
	Compared []Compared `json:"compared"`

	// Width and Height are in CSS pixels, of Ratio device pixels each.
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Ratio  float64 `json:"ratio"`
	Dark   bool    `json:"dark"`

	// Log asks for logarithmic axes, and Zoom gives the ranges of axes by name.
	Log  bool                  `json:"log"`
	Zoom map[string][2]float64 `json:"zoom"`
	// Axes are the two or three of the phase plane, and Turn the yaw and pitch of three.
	Axes []string  `json:"axes"`
	Turn []float64 `json:"turn"`
	// Curves are the variables and quantities of the time series.
	Curves []string `json:"curves"`
	// Plot is the variable of the orbit diagram, read just before the jump unless After is set.
	Plot  string `json:"plot"`
	After bool   `json:"after"`
	// Under lists the panels under the orbit diagram: "lyapunov", "rate", or "mean.", "peak." or
	// "gain." and a name.
	Under []string `json:"under"`
	// Color is what the chart is coloured by: "order", or an entry as for Under.
	Color string `json:"color"`
	// Equilibria widens the phase plane to hold them, names them and lists them.
	Equilibria bool `json:"equilibria"`
	// ClosedForms are drawn over the first iterate of the return map of the last variable.
	ClosedForms []ClosedForm `json:"closedForms"`

	// printed asks for the theme of a figure in a paper.
	printed bool
}

// Picture is a drawn view, with what the page needs to make it interactive.
type Picture struct {
	Scene *scene.Scene `json:"-"`
	// Title names the picture, and Description says what is plotted over which ranges. Outcome says
	// what happens, and is apart so that homework can hide it.
	Title       string        `json:"title"`
	Description string        `json:"description"`
	Outcome     string        `json:"outcome"`
	Panels      []sheet.Panel `json:"panels"`
	Handles     []Handle      `json:"handles"`
	// Shown lists the names that are plotted, defaults included.
	Shown []string `json:"shown"`
	// Turn is the yaw and pitch of a picture in three dimensions.
	Turn []float64 `json:"turn,omitempty"`
	// Tables and Notes go with the picture, as HTML.
	Tables []Table      `json:"tables,omitempty"`
	Notes  []scene.Text `json:"notes,omitempty"`
	// Settings has the options of the view's study by name, defaults included.
	Settings map[string]any `json:"settings,omitempty"`

	// data lists the numbers behind the picture.
	data func() data
	// landmarks are what the pointer reads when it is on them, whatever else is there.
	landmarks []landmark
	offers    []markedOffer
	// start gives the start that a click stands for, where the axes alone do not.
	start func(scene.Point) map[string]float64
	// read says what lies under the pointer.
	read func(scene.Point) reading
	// places says where a sample of a path is drawn; it is nil for a view without trajectories.
	places func(path *study.Path, sample int) []scene.Point
	// compares says whether the compared settings are in it.
	compares bool
	// key names the page's own setting among them.
	key sheet.Key
}

// Handle is something that can be dragged in the box: a line at a parameter's value, or a start.
type Handle struct {
	sheet.Box
	Panel int `json:"panel"`
	// Axis is "x" or "y" where Parameter is set. Otherwise Start indexes the starts.
	Parameter string `json:"parameter,omitempty"`
	Axis      string `json:"axis,omitempty"`
	Start     int    `json:"start"`
}

// Plotter draws views, and keeps the results behind them so that a change of size, zoom or theme
// solves nothing again. The zero value is ready to use. It is not safe for concurrent use.
type Plotter struct {
	// Columns are those of the orbit diagram, in any order.
	Columns []study.Column
	cells   survey[study.Cell]
	// fates index attractors.
	fates      survey[int]
	attractors []met
	// surveyWarnings are those of the parts kept, by study.
	surveyWarnings map[string][]string

	results  map[string]study.Result
	model    *described
	runs     map[string]*study.Run
	latest   []*study.Run
	plane    plane
	theme    *sheet.Theme
	pictures map[string]*Picture
	// beside has a plotter for each compared setting, and others are those last drawn.
	beside [MostCompared]*Plotter
	others []setting
}

// job is one view being drawn.
type job struct {
	Spec
	*sheet.Sheet
	*Picture
	ctx     context.Context
	plotter *Plotter
	model   *described
	others  []setting
}

// Draw solves what the view needs and draws it.
func (p *Plotter) Draw(ctx context.Context, spec Spec) (*Picture, error) {
	draw := views[spec.View]
	if draw == nil {
		return nil, refuse("there is no view %q; the views are %s", spec.View, strings.Join(slices.Sorted(maps.Keys(views)), ", "))
	}
	if err := p.describe(ctx, spec.Request); err != nil {
		return nil, err
	}
	p.theme = themeOf(spec)
	paper := sheet.NewSheet(spec.Width, spec.Height, spec.Ratio, p.theme)
	picture := &Picture{Scene: &paper.Scene, Panels: []sheet.Panel{}, Handles: []Handle{}, Shown: []string{}}
	j := &job{spec, paper, picture, ctx, p, p.model, nil}
	if err := draw(j); err != nil {
		return nil, err
	}
	j.noteWarnings()
	j.Description = j.description()
	p.pictures[spec.View] = picture
	return picture, nil
}

func themeOf(spec Spec) *sheet.Theme {
	if spec.printed {
		return &sheet.Print
	}
	if spec.Dark {
		return &sheet.Dark
	}
	return &sheet.Light
}

// zoomed applies the user's zoom to an axis.
func (j *job) zoomed(axis sheet.Axis) sheet.Axis {
	// A jump or another start may have taken it below zero after all.
	axis.Unsigned = axis.Unsigned && axis.Min >= 0
	if window, ok := j.Zoom[axis.Name]; ok {
		return axis.Zoom(window[0], window[1])
	}
	return axis
}

// explainEmpty writes in an empty panel what it lacks, and the reason under the picture.
func (j *job) explainEmpty(panel sheet.Panel, lacking string, reason scene.Text) {
	// Above the middle, which a diagonal may cross.
	at := scene.Point{X: panel.Left + panel.Width()/2, Y: panel.Top + 0.35*panel.Height()}
	j.Text(scene.Plain(lacking), at, scene.Middle, sheet.TitleSize, j.Theme.Muted)
	j.Notes = append(j.Notes, reason)
}

// parameter returns the present value of a parameter.
func (j *job) parameter(name string) float64 {
	if value, ok := j.Request.Set[name]; ok {
		return value
	}
	return j.model.values[name]
}

func refuse(format string, args ...any) error {
	return &study.InputError{Message: fmt.Sprintf(format, args...)}
}
