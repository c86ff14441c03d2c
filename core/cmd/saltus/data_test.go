package main

import (
	"strings"
	"testing"
)

func TestDataHasEveryStartAndSetting(t *testing.T) {
	const still = "x' = 0*k; k = 1; x(0) = 1"
	data := succeed(t, still, "run - --until 2 --view series --also x=5 --vs k=2,x=3 --format data").stdout
	for _, want := range []string{"compared setting,start number,t,x\n", ",1,2,1\n", ",2,2,5\n", ",1,2,3\n"} {
		if !strings.Contains(data, want) {
			t.Errorf("want %q in\n%s", want, data)
		}
	}
	if own := succeed(t, still, "run - --until 2 --view series --also x=5 --vs k=2:x=7 --format data").stdout; !strings.Contains(own, ",2,2,7\n") {
		t.Errorf("the compared setting's second start is not its own in\n%s", own)
	}
	for _, line := range []string{
		"run - --view series --vs k=2:x=7 --format data",
		"run - --also x=5", "run - --vs w=1 --format data", "run - --vs nowhere --format data", "run - --also x --format data",
		"sweep - --vs k=2 --format data",
	} {
		if out := saltus(t, still, strings.Fields(line)...); out.code != exitBadInput {
			t.Errorf("%s gives the exit code %d", line, out.code)
		}
	}
}

func TestAFlagOfAnotherViewGivesAWarning(t *testing.T) {
	const still, line = "x' = 0*k; k = 1; x(0) = 1", "run - --until 2 --view series --axes x --format data"
	plain, foreign := succeed(t, still, line), succeed(t, still, line+" --branches 2")
	if foreign.stdout != plain.stdout || strings.Contains(plain.stderr, "warning") || !strings.Contains(foreign.stderr, "The view series has no option branches") {
		t.Errorf("with the flag %+v, without it %+v", foreign, plain)
	}
}
