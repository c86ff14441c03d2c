package paper

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// These add to GJSON's paths what claims need of a list.
func init() {
	gjson.AddModifier("max", largest)
	gjson.AddModifier("distinct", distinct)
	gjson.AddModifier("without", without)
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
