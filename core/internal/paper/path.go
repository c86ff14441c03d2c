package paper

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// get reads the value at a path. It applies the steps that claims need of a list itself, because GJSON
// keeps added modifiers in one table for the whole program.
func get(value gjson.Result, path string) gjson.Result {
	steps := stepsOf(path)
	for i, step := range steps {
		name, argument, _ := strings.Cut(step, ":")
		modify := modifier(name)
		if modify == nil {
			continue
		}
		if i > 0 {
			value = value.Get(strings.Join(steps[:i], "|"))
		}
		if !value.Exists() {
			return value
		}
		return get(gjson.Parse(modify(value.Raw, argument)), cmp.Or(strings.Join(steps[i+1:], "|"), "@this"))
	}
	return value.Get(path)
}

func modifier(name string) func(list, argument string) string {
	switch name {
	case "@max":
		return largest
	case "@distinct":
		return distinct
	case "@without":
		return without
	}
	return nil
}

// stepsOf splits a path at the bars that are outside all brackets.
func stepsOf(path string) (steps []string) {
	depth, start := 0, 0
	for i, c := range path {
		switch {
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case c == '|' && depth == 0:
			steps, start = append(steps, path[start:i]), i+1
		}
	}
	return append(steps, path[start:])
}

// largest picks the entry of a list that is largest, or has the largest value at path.
func largest(list, path string) string {
	entries, path := gjson.Parse(list).Array(), cmp.Or(path, "@this")
	if len(entries) == 0 {
		return "null"
	}
	return slices.MaxFunc(entries, func(a, b gjson.Result) int { return cmp.Compare(a.Get(path).Num, b.Get(path).Num) }).Raw
}

// distinct lists each number of a list once, in rising order.
func distinct(list, _ string) string {
	entries := gjson.Parse(list).Array()
	slices.SortFunc(entries, func(a, b gjson.Result) int { return cmp.Compare(a.Num, b.Num) })
	return listOf(slices.CompactFunc(entries, func(a, b gjson.Result) bool { return a.Num == b.Num }))
}

// without takes a pair of lists, and removes the second's entries from the first.
func without(pair, _ string) string {
	unwanted := gjson.Get(pair, "1").Array()
	return listOf(slices.DeleteFunc(gjson.Get(pair, "0").Array(), func(a gjson.Result) bool {
		return slices.ContainsFunc(unwanted, func(b gjson.Result) bool { return a.Raw == b.Raw })
	}))
}

func listOf(entries []gjson.Result) string {
	texts := make([]string, len(entries))
	for i, entry := range entries {
		texts[i] = entry.Raw
	}
	return "[" + strings.Join(texts, ",") + "]"
}
