// Package plot is what all views stand on. A Plotter holds results, and hands a View a Job: a Spec, a
// sheet to draw on and a Picture to fill in. From that come the scene, the readings under the pointer, the
// figure for a paper, the numbers behind it and the command that reproduces it.
//
// Each view is a package under views/, listed in package catalog. What several of them share is in the
// packages below this one: notation (names and numbers in type), paths (samples), trace (trajectories on
// a sheet), survey (grids that arrive in parts), behaviour and measure (the long run), and bifurcation.
package plot

import (
	"cmp"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/verdict"
)

// View declares one way of drawing. A package under views/ returns its declaration from a function,
// so that a program links only the views that its catalog lists.
//
// Name, Title, About, Guide and Draw are required. A view of one study needs only Study besides, to be
// that study's figure in the command and to have its data exported.
type View struct {
	// Name is the word in links and in the command. Title heads the view in the page.
	Name, Title string
	// About says in a plain sentence what it shows, to a beginner who chooses among the views. Guide says how it
	// is read, for those who cannot see it.
	About, Guide string

	// Study names the one without which it has nothing to show; see Needed. It is empty for a view of
	// trajectories, which Job.Trajectories solves.
	Study string
	// Refuses lists the kinds of model that it cannot show, besides those that Study does not take.
	Refuses model.Kinds
	// Keep is set if Study is a survey, whose parts arrive one by one and in any order. It adds a part to
	// the view's own state (see Kept), after forgetting the earlier ones if fresh is set.
	Keep func(p *Plotter, part lab.Result, fresh bool)
	// Measures, if set, lists those that its survey must compute, given the view's options.
	Measures func(option.Values) []string
	// Overlays are drawn over it as they arrive. Draw must do without any of them; see Held.
	Overlays []Overlay

	// Options choose what it shows. They stand in a Spec, and are flags of the command. PageOptions
	// stand in a Spec too, but the command lacks them.
	Options, PageOptions []option.Any
	// Compares says that it draws Job.Others, above a legend that the plotter adds.
	Compares bool

	// Page says how it behaves in the page.
	Page Page

	// Figures lists the studies whose figure it is. If there are none, it is that of Study. Of the views
	// for one study, the first in the catalog is the usual one.
	Figures []Subject
	// Paper gives its size in a paper. If it is nil, that is PaperWidth by PaperHeight.
	Paper func(Spec) (width, height float64)
	// ClosedForms says that it draws those of its Spec, which the theorems of a model's paper give.
	ClosedForms bool

	// Draw fills in the job's sheet, and of its picture at least Title, Outcome, Data and any Panels. It
	// refuses bad input with Refuse. An empty picture says why, as with Job.ExplainEmpty. The same spec
	// and results must give the same picture.
	Draw func(*Job) error
}

// Overlay is a study that is drawn over a view. Without Show or With, the page always asks for it.
type Overlay struct {
	Study string
	// When is empty, WithRandom or WithData. For a model that does not meet it, nothing is asked or said.
	When When
	// Show is the word in a link's key "show" that asks for it.
	Show string
	// With names a view. The overlay is drawn while that is shown too.
	With string
	// Flag, if it has a name, makes the page ask for the study in any case. Show then sets this option of the view.
	Flag option.Of[bool]
	// Count, if it has a name, is the view's option that adds the overlay to a figure, unless it is 0.
	// The study gets its value as the option Limit, and whatever else of the figure's request it takes,
	// but for the options in Without.
	Count, Limit option.Of[int]
	Without      []option.Any
}

// Words of the command's flag "show" that no overlay declares.
const (
	// ShowUsual asks for the overlays that the page draws unasked.
	ShowUsual = "usual"
	// ShowTheorems asks for closed forms.
	ShowTheorems = "theorems"
)

// Always reports whether the page draws it unasked.
func (o Overlay) Always() bool { return o.Show+o.With == "" || o.Flag.Name != "" }

// Suits reports whether it is for a model of some kinds.
func (o Overlay) Suits(kinds model.Kinds) bool {
	return o.When != WithRandom || kinds&model.Random != 0
}

// ForCompared reports whether the compared settings get it too, as each gets a verdict in the page.
func (o Overlay) ForCompared() bool { return o.Study == verdict.Name }

// Word asks the command for it. It is empty if only ShowUsual does.
func (o Overlay) Word() string { return cmp.Or(o.Show, o.With) }

// Subject is a study whose figure a view is.
type Subject struct {
	Study string
	// Trajectories says that its result is the first of Job.Trajectories.
	Trajectories bool
	// Usual makes it the study's usual figure, wherever it stands in the catalog.
	Usual bool
	// Prepare, if set, completes the figure's spec and its request before anything is solved. Implied lists
	// the options of the request that it decides, which an exported command leaves out.
	Prepare func(*Spec)
	Implied []option.Any
	// Solved, if set, sees each result for the figure. It may complete the spec, and returns notes for the caption.
	Solved func(*Spec, lab.Result) (notes []string)
}

// The usual size of a figure, in CSS pixels.
const (
	PaperWidth  = 720
	PaperHeight = 480
)

// OnPaper returns a Paper of one size.
func OnPaper(width, height float64) func(Spec) (float64, float64) {
	return func(Spec) (float64, float64) { return width, height }
}

// AllOptions lists all that stand in its Spec.
func (v View) AllOptions() []option.Any { return slices.Concat(v.Options, v.PageOptions) }

// Subject says how it is the figure of a study, if it is.
func (v View) Subject(study string) (subject Subject, ok bool) {
	if i := slices.IndexFunc(v.Figures, func(s Subject) bool { return s.Study == study }); i >= 0 {
		return v.Figures[i], true
	}
	return Subject{Study: study}, v.Figures == nil && study != "" && study == v.Study
}

// ShowsStarts reports whether it draws each of several starts.
func (v View) ShowsStarts() bool { return v.Study == "" || v.Page.Setting }

// ComparesFor reports whether the figure of a subject takes compared settings, as that of an overlay does not.
func (v View) ComparesFor(s Subject) bool {
	return v.Compares && (s.Trajectories || s.Study == v.Study)
}

// FiguresOf returns those of some views that are figures of a study, the usual one first.
func FiguresOf(views []View, study string) (figures []View) {
	for _, v := range views {
		if subject, ok := v.Subject(study); subject.Usual {
			figures = slices.Insert(figures, 0, v)
		} else if ok {
			figures = append(figures, v)
		}
	}
	return figures
}

func (v View) shows(study string) bool {
	return v.Study == study || slices.ContainsFunc(v.Overlays, func(o Overlay) bool { return o.Study == study })
}
