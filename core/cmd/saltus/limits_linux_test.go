package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// The test binary becomes the command when this variable holds its arguments.
const asCommand = "SALTUS_TEST_ARGUMENTS"

func TestMain(m *testing.M) {
	line, isCommand := os.LookupEnv(asCommand)
	if !isCommand {
		os.Exit(m.Run())
	}
	code := execute(context.Background(), strings.Fields(line), &console{os.Stdin, os.Stdout, os.Stderr})
	// Unlike the usage that a parent can ask for, this peak leaves out the parent's own.
	status, _ := os.ReadFile("/proc/self/status")
	fmt.Fprintf(os.Stderr, "%s\n", peakLine.Find(status))
	os.Exit(code)
}

var peakLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// alone runs the command in a process of its own, and returns its peak memory in megabytes too.
func alone(t *testing.T, stdin, line string) (outcome, int) {
	t.Helper()
	// This only guards against a hang.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var stderr strings.Builder
	command := exec.CommandContext(ctx, "/proc/self/exe")
	command.Env = append(os.Environ(), asCommand+"="+line, "GOMAXPROCS=2")
	command.Stdin, command.Stderr = strings.NewReader(stdin), &stderr
	err := command.Run()
	peak := peakLine.FindStringSubmatch(stderr.String())
	if peak == nil {
		t.Fatalf("saltus %s: %v: %s", line, err, &stderr)
	}
	kilobytes, _ := strconv.Atoi(peak[1])
	return outcome{code: command.ProcessState.ExitCode(), stderr: stderr.String()}, kilobytes / 1000
}

func TestOutsizeInputIsRefusedInLittleMemory(t *testing.T) {
	const (
		mostMegabytes = 150
		frantic       = "x' = -a x; every 1e-12: x -> x + 1; x(0) = 0; a = 1"
		swinging      = "x' = v; v' = -x; x(0) = 1; v(0) = 0"
	)
	var wide strings.Builder
	for i := range 65 {
		fmt.Fprintf(&wide, "x%d' = -x%[1]d; x%[1]d(0) = 1\n", i)
	}
	for _, c := range []struct {
		stdin, line string
		code        int
		names       string
	}{
		{dosed, "run - --until 1e99", exitOK, "the limit is 2,000,000"},
		{dosed, "run - --until 2000001", exitOK, "2,000,001 impulses"},
		{sawtooth, "run - --until 1e99 --format svg", exitOK, "the limit is 2,000,000"},
		{frantic, "run - --until 1 --format json", exitOK, "the limit is 2,000,000"},
		{swinging, "run - --until 1e99 --path --format json", exitOK, "the limit is 100,000,000"},
		{"x' = sin(1e9 t); x(0) = 0", "run -", exitOK, "the limit is 100,000,000"},
		{swinging, "spectrum - --skip 1e99", exitOK, "the limit is 100,000,000"},
		{frantic + "; every 1: x -> 0", "sweep - --param a", exitOK, "limit of 1,000,000"},
		{dosed, "run - --until 1e101", exitBadInput, "1e+100"},
		{dosed, "sweep - --points 1000000000", exitBadInput, "100000"},
		{dosed, "sweep - --points 100000 --keep 101", exitBadInput, "kept points, but the limit is 10,000,000"},
		{dosed, "sweep - --transient 10000000", exitBadInput, "returns in all, but the limit is 1,000,000,000"},
		{dosed, "chart - --points 100000", exitBadInput, "cells, but the limit is 1,000,000"},
		{swinging, "basins - --points 1000 --transient 5000", exitBadInput, "returns in all"},
		{dosed, "spectrum - --length 1000000000", exitBadInput, "4194304"},
		{wide.String(), "run -", exitBadInput, "64"},
		{strings.Repeat("# padding\n", 1_000_000), "run -", exitBadInput, "256"},
	} {
		out, megabytes := alone(t, c.stdin, c.line)
		if out.code != c.code || !strings.Contains(out.stderr, c.names) || megabytes > mostMegabytes {
			t.Errorf("saltus %s: exit %d in %d MB: %s", c.line, out.code, megabytes, out.stderr)
		}
	}
}
