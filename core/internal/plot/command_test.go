package plot

import (
	"testing"
)

func TestQuoted(t *testing.T) {
	for word, want := range map[string]string{
		"a=1,b=-2e+09": "a=1,b=-2e+09", "": "''", "a b": "'a b'", "x'y": `'x'\''y'`, "a$(b)c": "'a$(b)c'", "λ=1": "'λ=1'",
	} {
		if got := quoted(word); got != want {
			t.Errorf("quoted(%q) = %s, want %s", word, got, want)
		}
	}
}
