//go:build amd64 && (linux || darwin || freebsd)

package x64

import (
	"runtime"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"
)

// Available reports whether this machine can run a Program.
func Available() bool { return cpu.X86.HasAVX2 }

// Program is code in executable memory.
type Program struct{ code []byte }

// NewProgram returns nil if the system refuses such memory.
func NewProgram(code []byte) *Program {
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil
	}
	p := &Program{memory}
	runtime.AddCleanup(p, func(memory []byte) { _ = unix.Munmap(memory) }, memory)
	copy(memory, code)
	if unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC) != nil {
		return nil
	}
	return p
}

// Call runs the function at a place in the code. It may call others, but only one deep.
func (p *Program) Call(place int, base *float64) {
	call(&p.code[place], base)
	runtime.KeepAlive(p)
}

//go:noescape
func call(code *byte, base *float64)
