// SPDX-License-Identifier: GPL-2.0-or-later
/* Every case, with its target. A cost of at most 1.25 times is a rate of at least 1 / 1.25. */
#include "user/bench/cases.h"

#define SCHEME_TARGET (1 / 1.25)
#define UDP_TARGET (1 / 1.2)

/* Below the router's own centrality and not its module, so that it stores all that it can. */
#define MARK 500000

/* clang-format off */
#define SCHEME(text, ...) \
	{ "scheme/" text, "against lce", case_scheme, true, SCHEME_TARGET, \
	  .setup = { .options = { "--scheme=" text }, .neighbours = true, __VA_ARGS__ } }
#define CONTEST(text) \
	SCHEME(text, .interest_mark = { LP_CENTRALITY, MARK }, .data_mark = { LP_CENTRALITY, MARK })
#define RESCUE(text) \
	{ "rescue/" text, "against no rescue", case_scheme, true, SCHEME_TARGET, \
	  .setup = { .options = { "--scheme=lce", "--rescue=" text, \
				  "--sit-prefix=" PATTERN_PREFIX }, .neighbours = true } }
#define LARGE(bytes, link_mtu) .setup = { .content_len = bytes, .mtu = link_mtu }, .any_path = true

const struct bench_case bench_cases[] = {
	{ "floor", "a program that writes one fixed Data", .run = case_floor },
	{ "hits", "cache hits on 1000 names", case_hits, .target = 0.5 },
	{ "forward", "forwarding and caching of names that never repeat", case_forward,
	  .target = 0.15 },
	{ "zipf", "a million names with Zipf 0.8 demand", .run = case_zipf },
	{ "latency", "round-trip percentiles, idle and under load", .run = case_latency },
	{ "udp/4", "UDP over IPv4 against Ethernet", case_variant, .target = UDP_TARGET,
	  .setup.family = AF_INET },
	{ "udp/6", "UDP over IPv6 against Ethernet", case_variant, .target = UDP_TARGET,
	  .setup.family = AF_INET6 },
	{ "tc", "the TC path against XDP", case_variant, .setup.generic = true },
	{ "size/100", "100 bytes of content", case_variant, .setup.content_len = 100 },
	{ "size/1400", "1400 bytes", case_variant, .setup.content_len = 1400 },
	{ "size/4000", "4000 bytes in fragments", case_variant, true, LARGE(4000, 1500) },
	{ "size/8000", "8000 bytes in fragments", case_variant, LARGE(8000, 1500) },
	{ "jumbo/4000", "4000 bytes at MTU 9000", case_variant, true, LARGE(4000, 9000) },
	{ "jumbo/8000", "8000 bytes at MTU 9000", case_variant, LARGE(8000, 9000) },
	{ "cores/floor", "the floor on two cores against one", case_cores,
	  .setup = { .kind = &stand_reference, .two_lanes = true } },
	{ "cores/hits", "hits from two ports on two cores against one", case_cores, .target = 1.7,
	  .setup.two_lanes = true },
	{ "cores/steer", "one port with --steer over two cores against one", .run = case_steer },
	{ "start", "start time, and the memory of a router with 100 slots", .run = case_start },
	{ "million", "a million stored packets against a bare store, and their memory",
	  case_million, true, .target = 0.6 },
	{ "fib", "a million prefixes against ten, and their load time", case_fib, true,
	  .target = 1 / 1.5 },
	CONTEST("betw"),
	CONTEST("ego"),
	CONTEST("random"),
	SCHEME("prob:0.9"),
	SCHEME("lcd", .data_mark = { LP_CENTRALITY, 1 }),
	SCHEME("frequency"),
	SCHEME("modularity", .data_mark = { LP_MODULE, MARK }),
	SCHEME("nice", .users = true),
	{ "scheme/cenc", "against lce", case_scheme, true, SCHEME_TARGET,
	  .setup = { .options = { "--scheme=cenc", "--prefetch-rate=0" }, .neighbours = true,
		     .users = true } },
	{ "scheme/none", "against lce", case_scheme, true, SCHEME_TARGET,
	  .setup = { .options = { "--scheme=none" }, .neighbours = true },
	  .first_work = MEASURE_FORWARD },
	RESCUE("flood:2"),
	RESCUE("sit:2"),
	RESCUE("sit-all:2"),
	{ "rescue/search", "every Interest is part of a flood", case_scheme, true,
	  .setup = { .options = { "--scheme=lce", "--rescue=flood:inf", "--flood-rate=0" },
		     .neighbours = true, .interest_mark = { LP_RESCUE, NDN_LEG_FLOOD << 8 | 2 } },
	  .any_path = true },
	{ "nfd", "the router against NFD, if nfd is on PATH", case_nfd, .setup.kind = &stand_nfd },
	{ "other", "the router against --forwarder", case_command, .setup.kind = &stand_command },
	{ "stress/small", "two cores on the same names, with every byte checked", case_stress,
	  true, .setup.content_len = 1024 },
	{ "stress/large", "the same with 8000 bytes at MTU 9000", case_stress, true,
	  .setup = { .content_len = 8000, .mtu = 9000 } },
	{ "soak", "100 million packets with link flaps and reloads", case_soak, .slow = true },
	{ 0 },
};
/* clang-format on */
