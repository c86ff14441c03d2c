package models_test

import (
	"fmt"

	"saltus/models"
)

// A variant belongs to its paper, whose main model has the claims.
func Example() {
	for _, name := range []string{models.Names()[0], "baek2012-calendar", "lorenz", "unheard-of"} {
		_, exists := models.Source(name)
		_, claims := models.PaperFile(name, "claims.json")
		fmt.Printf("%s: exists %t, paper %q, claims %t\n", name, exists, models.Paper(name), claims)
	}
	// Output:
	// baek2012: exists true, paper "baek2012", claims true
	// baek2012-calendar: exists true, paper "baek2012", claims false
	// lorenz: exists true, paper "", claims false
	// unheard-of: exists false, paper "", claims false
}
