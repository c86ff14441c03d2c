package sheet

import (
	"math"
	"testing"
)

func TestLabelsCanBeRead(t *testing.T) {
	if got := contrast(rgb(0), rgb(0xffffff)); math.Abs(got-21) > 1e-9 {
		t.Errorf("black on white has a contrast of %v, want 21", got)
	}
	for _, theme := range []*Theme{&Light, &Dark, &Print} {
		for _, c := range theme.curves {
			label := theme.legible(c)
			if got := contrast(label, theme.Paper); got < 4.5 {
				t.Errorf("a label of %v has a contrast of %.2f", c, got)
			}
			if contrast(c, theme.Paper) >= 4.5 && label != c {
				t.Errorf("%v could be read, but became %v", c, label)
			}
		}
	}
}
