package xpp_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/xpp"
	"saltus/core/study"
	"saltus/models"
)

func TestImportsRunAsInXPPAUT(t *testing.T) {
	for _, path := range files(t, "testdata/import/*.ode") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source := xpp.Marked(read(t, path))
			m, err := xpp.Import(source)
			if err != nil {
				t.Fatal(err)
			}
			states := solve[*study.Description](t, study.Request{Study: "describe", Source: m.Text}).States
			flowing := len(slices.DeleteFunc(states, func(s study.StateInfo) bool { return s.Discrete }))
			for _, row := range rowsOf(t, path) {
				agree(t, row[0], runUntil(t, source, row[0]).State, row[1:1+flowing], stepError)
				agree(t, row[0], runUntil(t, m.Text, row[0]-m.Start).State, row[1:1+flowing], stepError)
			}
		})
	}
}

func TestTheTextIsReadable(t *testing.T) {
	got := convert(t, `# stock.ode: A "harvested" stock
# in tonnes

par R=1, h=.8, n=0
dX/dt=r*x*(1-x)
global -1 H-x {x=x/2; n=n+1}
init x=.1
@ total=50, xp=t, yp=x
done`)
	const want = `title "A 'harvested' stock"

# in tonnes

R = 1
h = 0.8
n(0) = 0
X' = R*X*(1 - X)
when X rises to h: X -> X/2, n -> n + 1
X(0) = 0.1

default until 50
default plot X
default view series, phase
`
	if got.Text != want || len(got.Warnings) > 0 {
		t.Errorf("got\n%s\nwith the warnings %q", got.Text, got.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	// The fault is in the first line of each text, which becomes line 3 of the file.
	for text, cause := range map[string]string{
		"y'=delay(y+1,1)": "only a variable", "y'=delay(y,x)": "state", "y(t)=1+int{exp(-t)#y}": "Volterra", "volt y=1": "Volterra", "y'=int[.5]{y}": "Volterra",
		"markov z 2": "line of rates", "y'=w^2\nwiener w": "g*w", "y'=ran(1)": "depends on dt", "y'=q\nq=normal(0,1)": "depends on dt",
		"global 1 x {x=w}\nwiener w": "white noise", "global 1 x-ran(1) {x=0}": "random", "markov z 2\n{0}{1}\n{1}{0}\ny(t+1)=y": "in a map",
		"table f % 9 0 1 ran(1)": "random", "table f % 9 0 1 x": "changes", "table f % 1 0 1 t": "at least 2", "table f 3 0 1 4 5": "only 2 of",
		"x[1..1](0)=2*w+1\nx1'=w\nwiener w": "anywhere but", "y(t+1)=mod(ran(1),x)": "more than once", "y(t+1)=delay(y,.5)": "whole number", "par a=inf": "finite",
		"table f f.tab": "f.tab", "special k=conv(even,3,1,w,x)": "special", "0=x-1": "algebraic", "solve y=1": "algebraic",
		"export {x} {y}": "DLL", "global 1 x {x=0}\n@ meth=discrete": "in a map", "@ dt=-.1": "backwards",
		"#include other.ode": "include", "y'=besselj(x,x)": "besselj", "y'=0x10": "operator",
		"global 1 x>1 {x=0}":     "never negative",
		"global 1 x-1 {arret=x}": "arret", "global 2 x {x=0}": "sign", "global 1 x {q=0}": `"q" is neither`, "global 1 x": "assignments",
		"y'=b": "b is not defined", "par X=1": "twice", "init y=1": "no differential equation", "y'=2x": "operator",
		"y'=max(1)": "arguments", "y'=2*not(x)": "not", "!k=x": "derived", "dy / dt = 1": "done", "u=u+1": "circular",
		"y[1..3]'=[2*j]": "no index", "y[3..1]'=1": "range", "%[1..2]": "not closed", "y'=shift(x,5)": "shift",
		"y[1..100]'=1": "64 variables", "y[1..8000000]'=1": "limit", "y'=sum(1,9999)of(x)": "longer", "y'=sum(1,x)of(1)": "index",
		"y'=sum(1,999)of(sum(1,999)of(sum(1,999)of(x)))": "longer", "y'=" + strings.Repeat("(", 999): "nested",
		"global 1 x {" + strings.Repeat("x=x*x;", 99) + "}": "longer", "global 1 1 {x=0}": "ever changes",
	} {
		_, err := xpp.Import("# a comment\nx'=-x\n" + text + "\ndone\n")
		if fault, ok := errors.AsType[*lang.Error](err); !ok || fault.Line != 3 || !strings.Contains(fault.Message, cause) {
			t.Errorf("%.40s: got %v, want %q on line 3", text, err, cause)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, cause := range map[string]string{
		"par a=1/2": "a=1/2 as 1", "x(0)=pi": "as 0", "x(0)= -1": "takes 0", "par a= 2": "takes 0", "@ total = 5": "space",
		"y'=x+1<3": "compares", "y'=-x<3": "compares", "y'=x<3^2": "compares", "y'=x^2^3": "(a^b)^c",
		"u=w\nw=x": "defined later", "par to=1": "called to_", "hello there": "skips", "# a \\\ny'=1": "backslash",
		"global 1 x-1 {x=3}\nglobal 1 x-2 {x=0}": "jump", "global 1 mod(x,2)-1 {x=0}": "leap", "@ fold=x": "fold",
		"global 1 sin(t-1) {x=x+1}": "several times", "y'=delay(y,1)": "ignores it", "init x=1\ny'=delay(x,1)\n@ delay=2": "takes x for 0",
		"global 1 delay(x,1)-1 {x=0}\n@ delay=2": "leaps across",
		"y'=y*w\nwiener w":                       "Itô", "aux z=w\nwiener w": "left out", "y'=besseli(0,x)": "besseli", "table f % 2 0 1 k\n!k=2": "takes 0",
	} {
		m, err := xpp.Import("# a comment\nx'=-x\n" + text + "\ndone\n")
		if err != nil || len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], cause) || !strings.Contains(m.Warnings[0], "(line 3)") {
			t.Errorf("%s: got %+v and %v, want a warning with %q on line 3", text, m, err, cause)
		}
	}
	if m, err := xpp.Import("x'=(x+1)<3&x>0|(x<1)*2\ny'=(x^2)^3+if(x<1)then(1)else(2)"); err != nil || len(m.Warnings) > 0 {
		t.Errorf("got %+v and %v, want no warning", m, err)
	}
}

func TestNoModelOfOursResemblesAnODEFile(t *testing.T) {
	ours := []string{"x' = -p*x\np = 2\nx(0) = 1", "x'=-x\nx(0)=1/2", "x' = -x\nd", "x' = -x\ninit x=1\nevery 1: x -> 1", "x' = (\ni = 1"}
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		ours = append(ours, source)
	}
	for _, source := range ours {
		if xpp.Resembles(source) || xpp.IsODE(source) {
			t.Errorf("taken for an .ode file:\n%s", source)
		}
	}
	for _, source := range []string{"x'=-x\nDONE", "x'=-a*x\np a=1", "x'=-x\n@ total=3", "x'=-x\r\ninit x=1\r\n"} {
		if !xpp.Resembles(source) || !xpp.IsODE(xpp.Marked(source)) {
			t.Errorf("not taken for an .ode file:\n%s", source)
		}
	}
}

// FuzzImport checks that any text is refused with a line of its own, or becomes a model that can go back.
func FuzzImport(f *testing.F) {
	for _, path := range files(f, "testdata/*/*.ode") {
		f.Add(read(f, path))
	}
	for _, seed := range []string{
		"x'=-a*x\np a=1\ni x=2", "x'=1\ny'=x\ng 1 x-1 {x=y;y=x}", "u[1..2]'=-u[j]+[j-1]", "%[0..1]\nx[j]'=1\n%",
		"f(a,t)=a^t\nx'=f(x,2)<1|x", "x'=w\nw=t\n!k=2\naux q=w\n@ t0=1", "x'=sum(1,2)of(i')", "p k\nx'=k\ng -1 t {k=if(x)then(1)else(k)}",
		"x'=2 b\n2b=not x\np x(0)=3", "x'=1\ng 0 x {x=x+1}\ng 0 t-1 {x=0}", "p a\nx'=1\ng 1 x-1 {a=2}\ng -1 2-2*x {x=a}",
		"x(t+1)=delay(x,2)+w\nw w\nx(0)=t", "x'=f(x)*w\nw w\nt f % 3 0 1 t", "m z 2\n{0}{1}\n{x}{0}\nx'=z\ng 1 x-1 {x=ran(1);z=x;arret=1}",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		xpp.Resembles(source)
		m, err := xpp.Import(source)
		if err != nil {
			lines := 1 + strings.Count(source, "\n") + strings.Count(source, "\r")
			if fault, ok := errors.AsType[*lang.Error](err); !ok || fault.Line < 1 || fault.Line > lines {
				t.Fatalf("the error %v has no place in the file", err)
			}
			return
		}
		for _, text := range []string{m.Aligned, m.Timed, m.Text} {
			if _, err := lang.Parse(text); err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
		}
		if back, err := study.Solve(t.Context(), study.Request{Study: "convert", Source: m.Text}); err == nil {
			text := back.(*study.Conversion).Text
			if _, err := xpp.Import(text); err != nil && !strings.Contains(err.Error(), "limit") {
				t.Fatalf("%v in\n%s", err, text)
			}
		}
	})
}
