package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/internal/scene"
)

// rests tells a chart's equilibria apart. They move with the parameters, so it goes by what does not:
// which species are absent, and on which side of a leap the state lies. It looks only at the whole
// grid, and so does not depend on the parts in which that arrived.
type rests struct {
	job
	// kinds has one for each set of absent species that occurs.
	kinds map[speciesSet]restKind
	// leap is nil if the state changes smoothly.
	leap *leap
}

// speciesSet has a bit for each variable.
type speciesSet uint64

type restKind struct {
	tile  sheet.Tile
	words string
}

func atRest(c *study.Cell) bool {
	return c.Rest != nil && behaviour.ClassOf(c.Behaviour) == behaviour.AtRest
}

func (j job) restsOf(g *survey.Sampled[study.Cell]) *rests {
	r := &rests{job: j, kinds: map[speciesSet]restKind{}}
	for _, c := range g.Cells {
		if atRest(c) {
			r.kinds[r.absent(c)] = restKind{}
		}
	}
	palette := j.Theme.Regions
	taken := map[int]bool{}
	for _, absent := range slices.Sorted(maps.Keys(r.kinds)) {
		tile, words := behaviour.AtRest.Look(palette)
		if absent != 0 {
			// A kind keeps its colour while others come and go, unless two ask for the same.
			slot := int((absent - 1) % speciesSet(len(palette.Absences)))
			for taken[slot] && len(taken) < len(palette.Absences) {
				slot = (slot + 1) % len(palette.Absences)
			}
			tile.Color, taken[slot] = palette.Absences[slot], true
		}
		if absent != 0 || len(r.kinds) > 1 {
			tile.Name = r.survivors(absent)
			words = "at rest: " + tile.Name
		}
		r.kinds[absent] = restKind{tile, words}
	}
	r.leap = r.greatestLeap(g)
	return r
}

// absent lists the species that have died out, or were never there.
func (j job) absent(c *study.Cell) (set speciesSet) {
	for i, state := range j.Model.States {
		if state.Nonnegative && c.Rest[i] == 0 || slices.Contains(c.Extinct, state.Name) {
			set |= 1 << i
		}
	}
	return set
}

// noun is a variable's label if that is short enough to stand in a region, or else its name.
func (j job) noun(name string) string {
	const longest = 16
	if label := j.Model.Symbols[name].Label; label != "" && len(label) <= longest {
		return label
	}
	return j.Model.Symbol(name).String()
}

// survivors says who is left, in the model's words.
func (j job) survivors(absent speciesSet) string {
	var gone, left []string
	species := true
	for i, state := range j.Model.States {
		if absent>>i&1 == 1 {
			gone = append(gone, j.noun(state.Name))
		} else {
			left, species = append(left, j.noun(state.Name)), species && state.Nonnegative
		}
	}
	switch {
	case gone == nil && len(left) == 2 && species:
		return "coexistence"
	case gone == nil && len(left) == 1:
		return left[0] + " persists"
	case gone == nil:
		return "none dies out"
	case left == nil:
		return "extinction"
	case len(left) == 1 && species:
		return left[0] + " only"
	}
	return "no " + strings.Join(gone, ", no ")
}

// look returns that of a cell at rest. A graded tile has a value, which is otherwise NaN.
func (r *rests) look(c *study.Cell) (kind restKind, value float64) {
	absent := r.absent(c)
	kind = r.kinds[absent]
	if r.leap == nil || !slices.Contains(r.leap.among, absent) {
		return kind, math.NaN()
	}
	value, side := c.Rest[r.leap.variable], "low "
	if value > r.leap.middle {
		side = "high "
	}
	name := side + r.noun(r.Model.Variables[r.leap.variable])
	return restKind{sheet.Tile{Graded: true, Name: name}, "at rest: " + name}, value
}

// grade gives the legend a colour bar for the variable that leaps, and returns its title.
func (r *rests) grade(g *survey.Sampled[study.Cell], legend *sheet.Legend) scene.Text {
	var values []float64
	for _, c := range g.Cells {
		value := math.NaN()
		if atRest(c) {
			_, value = r.look(c)
		}
		values = append(values, value)
	}
	legend.Ramp, legend.Scale, g.Ramp = r.Theme.Regions.AtRest, sheet.Axis{}.Fit(values), r.Theme.Regions.AtRest
	for _, v := range values {
		g.Levels = append(g.Levels, legend.Level(v))
	}
	return slices.Concat(r.Model.Symbol(r.Model.Variables[r.leap.variable]), scene.Plain(" at rest"))
}

// entries lists the kinds that are not graded.
func (r *rests) entries() (list []sheet.Entry) {
	for _, absent := range slices.SortedFunc(maps.Keys(r.kinds), cmp.Compare) {
		if kind := r.kinds[absent]; r.leap == nil || !slices.Contains(r.leap.among, absent) {
			list = append(list, sheet.Entry{Tile: kind.tile, Text: r.Model.Prose(kind.words)})
		}
	}
	return list
}
