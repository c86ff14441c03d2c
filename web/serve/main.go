// Command serve serves a folder on the loopback address, with no special headers, as any static
// host would.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"time"
)

func main() {
	port := flag.String("port", "8000", "the port to try first")
	path := flag.String("path", "/", "the path to serve under, between slashes")
	folder := flag.String("folder", "dist", "the folder to serve")
	flag.Parse()

	var config net.ListenConfig
	listener, err := config.Listen(context.Background(), "tcp", "127.0.0.1:"+*port)
	if err != nil {
		listener, err = config.Listen(context.Background(), "tcp", "127.0.0.1:0")
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Saltus is at http://%s%s\n", listener.Addr(), *path)
	server := http.Server{Handler: http.StripPrefix(*path, http.FileServer(http.Dir(*folder))), ReadHeaderTimeout: time.Minute}
	log.Fatal(server.Serve(listener))
}
