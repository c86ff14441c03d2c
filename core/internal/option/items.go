package option

import "strings"

// Items parts a list at the commas that are not inside a formula's brackets.
func Items(list string) (items []string) {
	depth := 0
	for piece := range strings.SplitSeq(list, ",") {
		if depth > 0 {
			items[len(items)-1] += "," + piece
		} else {
			items = append(items, piece)
		}
		depth += strings.Count(piece, "(") - strings.Count(piece, ")")
	}
	return items
}
