package plot

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"saltus/core/study"
)

// Recipe is how a view is made without the page.
type Recipe struct {
	// LaTeX has the equations and their values.
	LaTeX string `json:"latex"`
	// Numbers and Figure are for a POSIX shell. Numbers prints the view's CSV.
	Numbers string `json:"numbers"`
	Figure  string `json:"figure"`
	// Notes say where the commands differ from the page.
	Notes []string `json:"notes"`
}

// RecipeOf returns the recipe of a view. setting has the model and its present values. solved has
// the requests whose results the view shows for that setting, its own study first; it is empty for trajectories.
func RecipeOf(ctx context.Context, spec Spec, setting study.Request, solved []study.Request) (*Recipe, error) {
	d, err := solve[*study.Description](ctx, study.Request{Study: "describe", Model: setting.Model, Source: setting.Source, Set: setting.Set, Init: setting.Init})
	if err != nil {
		return nil, err
	}
	r := firstRun(spec, d.Defaults.Until)
	if len(solved) > 0 {
		r = solved[0]
	}
	c := commandOf(r)
	c.addOthers(spec, r)
	for _, other := range solved {
		if other.Study == "branch" {
			c.text("branches", strconv.Itoa(orElse(other.MaxOrder, usualMaxOrder)))
		}
	}
	c.draw(spec)
	preamble := ""
	if setting.Source != "" {
		preamble = "model=" + quoted(setting.Source) + "\n"
	}
	return &Recipe{
		LaTeX: d.LaTeX(), Notes: recipeNotes(spec, r),
		Numbers: preamble + c.line("data"), Figure: preamble + c.line("svg") + " > " + quoted(spec.View+".svg"),
	}, nil
}

// usualMaxOrder is how far branches are followed if a request does not say.
const usualMaxOrder = 16

// firstRun returns the request for a view's first trajectory.
func firstRun(spec Spec, length float64) study.Request {
	r := spec.Request
	r.Study, r.Until = "run", new(orElse(r.Until, r.Start+length))
	if len(spec.Starts) > 0 {
		r.Init = spec.Starts[0]
	}
	return r
}

// addOthers adds the further starts, and what each compared setting does not inherit from r.
func (c *command) addOthers(spec Spec, r study.Request) {
	for i := 1; i < len(spec.Starts) && r.Study == "run"; i++ {
		c.words = append(c.words, "--also", listed(spec.Starts[i]))
	}
	for _, other := range spec.Compared {
		own := differing(other.Request.Set, r.Set)
		if len(other.Starts) > 0 {
			maps.Copy(own, differing(other.Starts[0], r.Init))
		}
		parts := []string{other.Request.Model, listed(own)}
		if other.Request.Model == r.Model {
			parts[0] = ""
		}
		for i := 1; i < min(len(spec.Starts), len(other.Starts)) && r.Study == "run"; i++ {
			parts = append(parts, listed(differing(other.Starts[i], spec.Starts[i])))
		}
		if parts[0] == "" && len(own) > 0 {
			parts = parts[1:]
		}
		c.words = append(c.words, "--vs", strings.TrimRight(strings.Join(parts, ":"), ":"))
	}
}

func differing(values, inherited map[string]float64) map[string]float64 {
	own := map[string]float64{}
	for name, value := range values {
		if theirs, given := inherited[name]; !given || theirs != value {
			own[name] = value
		}
	}
	return own
}

func recipeNotes(spec Spec, r study.Request) []string {
	notes := []string{}
	if spec.Equilibria || spec.Studies["tangency"] || spec.View == "phase" && spec.Studies["orbit"] {
		notes = append(notes, "The verbs equilibria, tangency and orbit give what is drawn besides the trajectories.")
	}
	_, _, even := evenRange(r.Values)
	if _, _, even2 := evenRange(r.Values2); !even || !even2 {
		field := "cells"
		if r.Study == "sweep" {
			field = "Columns"
		}
		notes = append(notes, "The command spaces its values evenly, and this plot does not at its ends. Type a number in “"+field+"” for both to take the same values.")
	}
	if len(spec.Zoom) > 0 && r.Study != "basins" && r.Study != "map" || len(spec.Turn) > 0 {
		notes = append(notes, "The command’s figure is neither zoomed nor turned.")
	}
	return notes
}

// evenRange returns the ends of rising values, in the order from which even spacing gives exactly
// those values, if there is one.
func evenRange(values []float64) (from, to float64, even bool) {
	last := len(values) - 1
	if last < 0 {
		return 0, 0, true
	}
	reversed := slices.Clone(values)
	slices.Reverse(reversed)
	for _, list := range [][]float64{values, reversed} {
		from, to, even = list[0], list[last], true
		for i := 1; i < last; i++ {
			even = even && list[i] == from+(to-from)*float64(i)/float64(last)
		}
		if even {
			return from, to, true
		}
	}
	return values[0], values[last], false
}

// command is a call of saltus. Its words are not yet quoted.
type command struct {
	words []string
	// piped is set if the model is the shell's variable of that name.
	piped bool
}

func commandOf(r study.Request) *command {
	c := &command{words: []string{"saltus", r.Study, r.Model}, piped: r.Source != ""}
	if c.piped {
		c.words[2] = "-"
	}
	c.assign("set", r.Set)
	c.assign("init", r.Init)
	option(c, "rtol", r.Rtol)
	if orElse(r.Section, -1) >= 0 {
		option(c, "section", r.Section)
	}
	if r.Study == "run" && r.Start != 0 {
		option(c, "start", &r.Start)
	}
	option(c, "until", r.Until)
	c.axis("", r.Param, r.From, r.To, r.Values)
	if r.Param2 != "" {
		c.axis("2", r.Param2, r.From2, r.To2, r.Values2)
	}
	option(c, "transient", r.Transient)
	if r.Study != "basins" {
		option(c, "keep", r.Keep)
	}
	option(c, "order", r.Order)
	option(c, "max-order", r.MaxOrder)
	c.assign("near", r.Near)
	c.text("variable", r.Variable)
	c.text("window", r.Window)
	option(c, "length", r.Length)
	option(c, "spacing", r.Spacing)
	option(c, "skip", r.Skip)
	return c
}

// draw adds the options that choose what the figure shows.
func (c *command) draw(spec Spec) {
	if spec.View == "series" || spec.View == "orbits" {
		c.text("view", spec.View)
	}
	c.text("axes", strings.Join(slices.Concat(spec.Axes, spec.Curves), ","))
	c.text("plot", spec.Plot)
	c.text("under", strings.Join(spec.Under, ","))
	c.text("color", spec.Color)
	if spec.After {
		c.words = append(c.words, "--after")
	}
	if spec.Log {
		c.words = append(c.words, "--log")
	}
}

func (c *command) axis(suffix, name string, from, to *float64, values []float64) {
	c.text("param"+suffix, name)
	if len(values) > 0 {
		first, last, _ := evenRange(values)
		from, to = &first, &last
	}
	option(c, "from"+suffix, from)
	option(c, "to"+suffix, to)
	if len(values) > 0 {
		c.text("points"+suffix, strconv.Itoa(len(values)))
	}
}

func (c *command) text(flag, value string) {
	switch {
	case strings.HasPrefix(value, "-"):
		c.words = append(c.words, "--"+flag+"="+value)
	case value != "":
		c.words = append(c.words, "--"+flag, value)
	}
}

func option[T int | float64](c *command, flag string, value *T) {
	if value != nil {
		c.text(flag, fmt.Sprint(*value))
	}
}

func (c *command) assign(flag string, values map[string]float64) {
	c.text(flag, listed(values))
}

func listed(values map[string]float64) string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, fmt.Sprint(name, "=", values[name]))
	}
	return strings.Join(list, ",")
}

func (c *command) line(format string) string {
	var words []string
	if c.piped {
		words = []string{`printf %s "$model" |`}
	}
	for _, word := range c.words {
		words = append(words, quoted(word))
	}
	return strings.Join(append(words, "--format", format), " ")
}

// quoted keeps a POSIX shell from reading anything into a word.
func quoted(word string) string {
	const harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,=:"
	if word != "" && strings.Trim(word, harmless) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
