package plot

import (
	"encoding/json"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/sheet"
)

// Spec says what to draw. What it leaves out takes a default that suits the model.
type Spec struct {
	View string `json:"view"`
	// Request gives the model, its parameters and the options of its studies.
	Request lab.Request `json:"request"`
	// Starts has one entry for each trajectory, in place of the request's Init.
	Starts []map[string]float64 `json:"starts"`
	// Studies names the held results to show. One is false if it is for earlier parameters, and
	// only stands in until the next is there.
	Studies map[string]bool `json:"studies"`
	// Compared are drawn too by a view that compares, over the same span of time.
	Compared []Compared `json:"compared"`

	// Width and Height are in CSS pixels, of Ratio device pixels each.
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Ratio  float64 `json:"ratio"`
	Dark   bool    `json:"dark"`

	// Log asks for logarithmic axes, and Zoom gives the ranges of axes by name.
	Log  bool                  `json:"log"`
	Zoom map[string][2]float64 `json:"zoom"`
	// ClosedForms are curves from formulas, for a view that lays them over the computed ones.
	ClosedForms []ClosedForm `json:"closedForms"`
	// Options are the view's own. In JSON they stand beside the other keys; see Plotter.ReadOptions.
	Options option.Values `json:"-"`

	// printed asks for the theme of a figure in a paper.
	printed bool
}

// ClosedForm is a curve from a formula, to be laid over the computed one. A null in Y is a gap.
type ClosedForm struct {
	Label string     `json:"label"`
	X     []float64  `json:"x"`
	Y     []*float64 `json:"y"`
}

// ReadOptions sets the options of a spec's view from the JSON that the spec was read from.
func (p *Plotter) ReadOptions(spec *Spec, data []byte) error {
	view, err := p.View(spec.View)
	if err != nil || len(view.AllOptions()) == 0 {
		return err
	}
	var all map[string]json.RawMessage
	if err := json.Unmarshal(data, &all); err != nil {
		return err
	}
	own := map[string]json.RawMessage{}
	for _, o := range view.AllOptions() {
		name := o.Spec().Name
		own[name] = all[name]
	}
	flat, err := json.Marshal(own)
	if err != nil {
		return err
	}
	return spec.Options.UnmarshalJSON(flat)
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
