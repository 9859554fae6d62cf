# A router's configuration, for "ndnxdp run --config FILE". Remove the "#" from what you need.
#
#   ndnxdp run --config FILE --check     finds mistakes, and changes nothing
#   ndnxdp reload                        applies the difference under traffic
#
# Each option of "ndnxdp run" is a key here, and a flag wins over the file. Paths are relative to
# this file. Changing a key marked (restart) takes a restart of the agent.

## Faces and routes

# Interfaces to attach to. =NEIGHBOUR declares a point-to-point link to that router.
#ports:
#  - eth1
#  - eth2=core1

#faces:
#  - uri: udp://192.0.2.7:6363
#    name: branch
#    neighbour: branch
#    mtu: 1400
#  - uri: "ether://[02:00:00:00:00:01]"
#    dev: eth1
#    name: server

#routes:
#  - prefix: /campus
#    face: eth2
#  - prefix: /campus
#    face: branch
#    cost: 10

#strategies:
#  /campus/sync: multicast

## Topology: it gives routes, centrality and modules

#topology: campus.conf
#node: science
#weight: delay                  # Without it, paths count hops.
#format: minindn                # Without it, the content tells.
#encoding: windows-1252         # For a file that is not Unicode.
#largest: false                 # Keep only the largest connected part.
#merge-locations: false         # For Rocketfuel maps.
#connected: false               # These two are for generated topologies.
#graph-seed: 0

## Caching

#scheme: betw                   # The default is lce, or betw with a topology.
#communities: leiden            # How modularity splits the topology,
#module: 3                      # or this router's module by hand.
#popularity: popularity.csv     # These three are for nice and cenc.
#exchange: 1                    # Seconds between two rounds of digests.
#prefetch-rate: 1000
#key-file: ndnxdp.key           # Shared by all routers; for ego without a topology, nice and cenc.

## Failures

#rescue: sit:2                  # The default is none.
#sit-prefix: [/campus/video, /campus/library]
#flood-rate: 10000              # Floods a second for each face.
#dead-interval: 1               # Seconds of silence after which a neighbour is down.

## Tables (restart, with a cold cache)

#cache: 65536
#cache-large: 65536
#pit: 65536
#fib: 4096
#sit: 65536
#hash-seed: 1                   # For experiments only: the seed should be secret.

## Forwarding

#mode: auto                     # Or native or generic. (restart)
#steer: 0-3                     # CPUs to spread packets over.
#region: [/campus]              # Forwarding hints end here.

## Sockets

#udp-port: 6363                 # (restart)
#tcp-port: 6363                 # Off by default. (restart)
#udp-multicast: false           # (restart)
#on-demand-faces: 128
#on-demand-idle: 600
#socket: /run/nfd/nfd.sock      # For applications. (restart)
#admin-group: ndn               # Its members may manage the router over that socket.
#http: 127.0.0.1:9463           # Metrics and a status page; off by default. (restart)
#state: /run/ndnxdp             # Other commands then need the same --state.
