package plot

import "saltus/core/internal/option"

// The page's own limits.
const (
	// MostStarts trajectories are shown at once.
	MostStarts = 6
	// MostCells lie along a side of a survey that has two.
	MostCells = 512
	// LeastKept returns are kept in each column, which is more than the command does, for a denser diagram.
	LeastKept = 200
	// LongestLinked characters of a packed table go into a link or a command.
	LongestLinked = 6000
)

// Decide is the group of the views that answer questions about measures.
const Decide = "Decide"

// Page is how a view behaves in the page, which has no code of its own for any view. The zero value
// gives half a row, axes that stay put, and a tool for each option that a link can set.
type Page struct {
	// Question is the one under which it is offered, with its title and About. That is WhatHappens unless it is set.
	Question Question
	// Noun names it in a sentence, if the title is too long. Hint stands under the plot.
	Noun, Hint string
	Shape      Shape
	// When, if set, offers its switch only for some models.
	When When
	// Zooms lists the axes that zoom and pan, and Log offers logarithmic ones.
	Zooms []Direction
	Log   bool
	Click Click
	// Setting says that the picture depends on the present values and starts, and not on its study alone.
	Setting bool
	// Deliberate says that its study may take long, and is worth keeping. The page lets it be stopped, and after a
	// change of the sliders begins it again only if it was quick, or when asked. See Picture.Unaffected.
	Deliberate bool
	// Again, if set, is the label of a button that runs such a study from the present values of the unaffected sliders.
	Again string
	// Group, if set, names views that share options. Switching one on switches the others off.
	Group string
	// Span, if set, makes the study cover the range that an axis is zoomed to.
	Span *Span
	// Lacking is the sentence for a model that has too little for a survey to vary.
	Lacking string
	// Tools stand above the plot, and Extras, for what can be added to it, below.
	Tools, Extras []Tool
}

// Shape is the room that a view takes. The style sheets give each its size.
type Shape string

// Half and Square share a row with others. The rest take a whole one.
const (
	Half   Shape = "half"
	Square Shape = "square"
	Wide   Shape = "wide"
	// Stacked grows with the measures under it, and leaves room for other plots in the window.
	Stacked Shape = "stacked"
	// Pair has two panels, which a narrow page puts one above the other.
	Pair Shape = "pair"
	// Tabled is small, with its tables beside it, and Strip is lower still.
	Tabled Shape = "tabled"
	Strip  Shape = "strip"
)

// Direction names an axis of a panel.
type Direction string

// The directions.
const (
	Across Direction = "x"
	Up     Direction = "y"
)

// Click is what a click on a plot does.
type Click string

// The clicks. MoveStart moves the first start to where the picture says.
const (
	AddStart      Click = "addStart"
	MoveStart     Click = "moveStart"
	SetParameters Click = "setParameters"
)

// Span ties two options of a study to the ends of an axis.
type Span struct {
	Axis     string
	From, To option.Of[float64]
}

// Of returns the options that stand for a zoom. There are none if s is nil.
func (s *Span) Of(zoom map[string][2]float64) []option.Entry {
	if s == nil {
		return nil
	}
	ends, zoomed := zoom[s.Axis]
	if !zoomed {
		return nil
	}
	return []option.Entry{s.From.Is(ends[0]), s.To.Is(ends[1])}
}
