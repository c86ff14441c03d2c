package plot

import (
	"iter"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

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
	// Labels has the words that are drawn, so that the page can explain their terms.
	Labels []string `json:"labels,omitempty"`
	// Shown lists the names that are plotted, defaults included.
	Shown []string `json:"shown"`
	// Turn is the yaw and pitch of a picture in three dimensions.
	Turn []float64 `json:"turn,omitempty"`
	// Tables and Notes go with the picture, as HTML.
	Tables []Table      `json:"tables,omitempty"`
	Notes  []scene.Text `json:"notes,omitempty"`
	// Settings has the options of the view's study by name, defaults included.
	Settings map[string]any `json:"settings,omitempty"`
	// Actions are buttons under the picture.
	Actions []Action `json:"actions,omitempty"`
	// Unaffected lists the parameters, and the starts as x(0), whose present values do not matter to the result.
	Unaffected []string `json:"unaffected,omitempty"`

	// Data lists the numbers behind the picture.
	Data func() Data `json:"-"`
	// Read says what lies under the pointer. Landmarks and Offers go before it, whatever else is there.
	Read      func(scene.Point) Reading `json:"-"`
	Landmarks []Landmark                `json:"-"`
	Offers    []Offer                   `json:"-"`
	// Start gives the start that a click stands for, where the axes alone do not.
	Start func(scene.Point) map[string]float64 `json:"-"`
	// Places says where a sample of a path is drawn; it is nil for a view without trajectories.
	Places func(path *course.Path, sample int) []scene.Point `json:"-"`

	// compared says whether the compared settings are in it, and key names the page's own among them.
	compared bool
	key      sheet.Key
}

// Handle is something that can be dragged in the box: a line at a parameter's value, or a start.
type Handle struct {
	sheet.Box
	Panel int `json:"panel"`
	// Axis is set where Parameter is. Otherwise Start indexes the starts.
	Parameter string    `json:"parameter,omitempty"`
	Axis      Direction `json:"axis,omitempty"`
	Start     int       `json:"start"`
}

// Data is the numbers behind a picture. Columns that the command has too go by its names.
type Data struct {
	Header []string
	Rows   iter.Seq[tabular.Row]
	// Note says what a row is.
	Note string
}

// BothSides heads the columns of the states on either side of a jump.
func BothSides(variables []string) []string {
	return slices.Concat(tabular.Suffixed(variables, " before"), tabular.Suffixed(variables, " after"))
}

// Table is typeset numbers that the page shows as HTML. The first cell of a row names it.
type Table struct {
	Title string `json:"title"`
	// Folded keeps the table behind its title until that is pressed.
	Folded bool         `json:"folded"`
	Head   []scene.Text `json:"head"`
	Rows   []Row        `json:"rows"`
	Note   scene.Text   `json:"note,omitempty"`
}

// Row is one line of a Table.
type Row struct {
	Cells []scene.Text `json:"cells"`
	// Color is that of the row's curve, if it has one.
	Color string `json:"color,omitempty"`
	// Set has the parameters that a click on the row sets.
	Set map[string]float64 `json:"set,omitempty"`
	Visit
	// Says is shown while the parameters have the values in Set.
	Says scene.Text `json:"says,omitempty"`
}

// Visit is what else a click does that sets parameters.
type Visit struct {
	// Start becomes the first start.
	Start map[string]float64 `json:"start,omitempty"`
	// Show has the words of overlays to switch on, each with its view.
	Show []string `json:"show,omitempty"`
}

// Action is a button that sets parameters and start values.
type Action struct {
	Label string             `json:"label"`
	Set   map[string]float64 `json:"set,omitempty"`
	Visit
}

// Add appends a row.
func (t *Table) Add(cells ...scene.Text) *Row {
	t.Rows = append(t.Rows, Row{Cells: cells})
	return &t.Rows[len(t.Rows)-1]
}
