package xpp

import (
	"fmt"
	"maps"
	"slices"

	"saltus/core/internal/lang/syntax"
)

// Globals that fire at one instant act in XPPAUT like a single one with all their assignments: a
// later one sees the variables that an earlier one set, but still the old parameters, derived
// values and fixed quantities. A later impulse of ours sees everything anew.

// mergeSimultaneous makes one global of those with the same condition, where the two readings
// differ. It warns of others that may meet.
func (im *importer) mergeSimultaneous() {
	outdated, conditions := map[*global]map[string]bool{}, map[*global]crossing{}
	matters := false
	var earlier []jump
	for _, g := range im.globals {
		im.line = g.line
		im.spend(len(earlier))
		if outdated[g] = im.outdated(g.assignments); g.sign == 0 {
			// XPPAUT tests all the conditions before the first assignment.
			im.addSources(outdated[g], g.threshold)
		}
		matters = matters || assignsAny(earlier, outdated[g])
		earlier = append(earlier, g.assignments...)
	}
	if !matters {
		return
	}
	var groups [][]*global
	for _, g := range im.globals {
		im.line = g.line
		conditions[g] = im.crossingOf(g)
		im.spend(len(groups) * g.threshold.size)
		if i := slices.IndexFunc(groups, func(group []*global) bool { return conditions[group[0]].always(conditions[g]) }); i >= 0 {
			groups[i] = append(groups[i], g)
		} else {
			groups = append(groups, []*global{g})
		}
	}
	im.warnOfMeetings(outdated, conditions)
	merged := map[*global]string{}
	for _, group := range groups {
		im.merge(group, outdated, merged)
	}
	im.replace(merged)
}

// merge gives the last of a group the assignments of all, if that makes a difference.
func (im *importer) merge(group []*global, outdated map[*global]map[string]bool, merged map[*global]string) {
	var all []jump
	differs := false
	for _, g := range group {
		differs = differs || assignsAny(all, outdated[g])
		all = append(all, g.assignments...)
	}
	if !differs {
		return
	}
	last := group[len(group)-1]
	im.line = last.line
	im.assign(last, all)
	for _, g := range group[:len(group)-1] {
		if i := slices.Index(im.section, g); i >= 0 && !slices.Contains(im.section, last) {
			im.section[i] = last
		}
		merged[g] = fmt.Sprintf("The global on line %d fires together with that on line %d, and is a part of its impulse.", g.line, last.line)
	}
}

func (im *importer) warnOfMeetings(outdated map[*global]map[string]bool, conditions map[*global]crossing) {
	for k, later := range im.globals {
		im.line = later.line
		for _, g := range im.globals[:k] {
			im.spend(g.threshold.size)
			i := slices.IndexFunc(g.assignments, func(a jump) bool { return outdated[later][a.target] })
			if i >= 0 && !conditions[g].always(conditions[later]) && !conditions[g].never(conditions[later]) {
				im.warn("If this global fires at the same instant as that on line %d, XPPAUT computes it from the old value of %s, "+
					"and Saltus from the new one", g.line, syntax.Shorten(plain(im.symbols[g.assignments[i].target].written)))
				break
			}
		}
	}
}

func assignsAny(assignments []jump, names map[string]bool) bool {
	return slices.ContainsFunc(assignments, func(a jump) bool { return names[a.target] })
}

// sources returns the names on which the values depend, also through derived values and fixed quantities.
func (im *importer) sources(assignments []jump) map[string]bool {
	names := map[string]bool{}
	for _, a := range assignments {
		im.addSources(names, a.value)
	}
	return names
}

func (im *importer) sourcesOf(t *term) map[string]bool { return im.sources([]jump{{value: t}}) }

func (im *importer) addSources(names map[string]bool, t *term) {
	for waiting := []*term{t}; len(waiting) > 0; waiting = waiting[1:] {
		for key := range im.reads(waiting[0]) {
			if s := im.symbols[key]; s != nil && s.role > numberRole && !names[key] {
				waiting = append(waiting, s.body)
			}
			names[key] = true
		}
	}
}

// outdated returns the names whose change within the instant XPPAUT's assignments do not see.
func (im *importer) outdated(assignments []jump) map[string]bool {
	read, names := map[string]bool{}, map[string]bool{}
	for _, a := range assignments {
		maps.Copy(read, im.reads(a.value))
	}
	for key := range read {
		if s := im.symbols[key]; s != nil && s.role != variableRole {
			im.addSources(names, named(key))
		}
	}
	return names
}
