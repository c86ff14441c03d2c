package lab

import "strings"

// The first entry that fits is used, so longer ones come first.
var generationWords = strings.NewReplacer(
	"an order-1 cycle", "a fixed point", "order-1 cycle", "fixed point", "order-1 orbit", "fixed point",
	"an order-", "a period-", "order-", "period-", "of order ", "of period ", "order 9 or", "period 9 or",
	"return map", "map", "per unit time", "per generation", "per return", "per generation",
	" returns", " generations", "a return", "a generation",
)

// InGenerations says in the words of a map what is said of returns and orders.
func InGenerations(text string) string { return generationWords.Replace(text) }

// WaitsOverGenerations reports whether the returns to a section are generations, at which a jump may be pending.
func (s *Setting) WaitsOverGenerations(section int) bool {
	if !s.CountsGenerations(section) {
		return false
	}
	for i := range s.Model.Impulses {
		if s.Dynamics.Flow().Waits(i) {
			return true
		}
	}
	return false
}

// CountsGenerations reports whether the returns to a section are the generations of a map.
func (s *Setting) CountsGenerations(section int) bool {
	return section >= 0 && section == s.Model.Generation()
}
