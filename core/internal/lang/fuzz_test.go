package lang_test

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/model"
)

var kindSamples = []string{
	"x(n+1) = r*x(n)*(1 - y(n-2)) + n; y(n+1) = q(n-1) + x(n+1); q(n) = x + y; every 3: x -> poisson(x); r = 2; x(0) = 1; history y = n",
	"x' = -q(t - tau)^2 + f(1); q = x(t - 1)/t; f(s) = x(t - s); history x = sin(t); when x(t - 2) rises to 1 after tau: stop; tau = 1",
	"dx = x(a dt + dW(t))/2; dy = -dB1; z' = x(t - 1); a = 1; x(0) = uniform(0, a); y(0) = k; z(0) = k; k = normal(0, 1)",
	"randomly at rate 2N if N > 1 after 1: N -> binomial(N, 0.5), stop; section randomly at rate 1; N(0) = 3",
}

// FuzzParse holds that any text is either refused at a place, or gives a whole model that can be
// typeset and printed. A fix changes the text, and a rewriting is text of a like size.
func FuzzParse(f *testing.F) {
	for _, source := range refusals(f) {
		f.Add(source)
	}
	for _, path := range samples {
		f.Add(readSample(f, path))
	}
	for _, p := range pastings(f) {
		f.Add(p.text)
	}
	for _, text := range printedTexts(f) {
		f.Add(text)
	}
	for _, text := range kindSamples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, source string) {
		m, err := lang.Parse(source)
		if err == nil {
			checkWhole(t, m)
			checkTypesetting(t, source)
			checkPrinting(t, source, m)
			return
		}
		fault, ok := errors.AsType[*lang.Error](err)
		if !ok || fault.Line < 1 || fault.Column < 1 || fault.EndColumn < fault.Column ||
			strings.Contains(fault.Message, "%!") && !strings.Contains(source, "%!") {
			t.Fatalf("malformed error %#v", err)
		}
		if fault.Fix != "" && lang.Mend(source, fault) == source {
			t.Errorf("the fix for %v changes nothing", fault)
		}
		if text := lang.Rewrite(source); len(text) > 1000+100*len(source) || utf8.ValidString(source) && !utf8.ValidString(text) {
			t.Errorf("malformed rewriting %.500q", text)
		}
	})
}

func checkWhole(t *testing.T, m *model.Model) {
	t.Helper()
	for _, v := range m.Variables {
		if v.Start.Moves() || v.Rate != nil && v.Rate.Uses&(expr.UsesBound|expr.UsesCell) != 0 || lang.Canonical(v.Name) != v.Name {
			t.Errorf("malformed variable %+v", v)
		}
	}
	for _, impulse := range m.Impulses {
		for _, jump := range impulse.Jumps {
			if jump.Value.Uses&(expr.UsesBound|expr.UsesCell) != 0 {
				t.Errorf("malformed impulse %+v", impulse)
			}
		}
	}
	for _, p := range m.Parameters {
		if p.Min >= p.Max {
			t.Errorf("malformed parameter %+v", p)
		}
	}
}

func checkTypesetting(t *testing.T, source string) {
	t.Helper()
	file, _ := lang.Tree(source)
	for _, statement := range file.Statements {
		for _, piece := range typeset.Statement(file, statement).MathML {
			if err := xml.Unmarshal([]byte(piece), new(struct{})); err != nil {
				t.Errorf("%s: %v", piece, err)
			}
		}
	}
}
