// SPDX-License-Identifier: GPL-2.0-or-later
/* The pipeline's host build. An input is a row of TLV elements, each a step in a router's life. */
#include <string.h>

#include "selftests/fuzz/router.h"
#include "selftests/support/packet_text.h"

/* Up to ROUTER_FACES, a step's type is the face that its value arrives by. */
enum step {
	STEP_WAIT = 32, /* The first byte, squared, in milliseconds. */
	STEP_SETUP,	/* The first byte chooses scheme and rescue. */
	STEP_FLAP,	/* The first byte chooses a face, which goes down or up. */
	STEP_FRAME,	/* This and the following: a whole frame for each port. */
};

static const char *const schemes[] = {
	"lce",	    "betw", "none",	   "ego:top=3",	 "betw:above=400",	"random",
	"prob:0.5", "lcd",  "frequency:1", "modularity", "modularity:no-cache", "nice",
	"cenc"
};
static const char *const rescues[] = {
	"none", "sit:2", "flood:2", "sit-all:1", "flood:inf", "sit:0"
};

static const struct seed_step {
	enum rig_face face;
	const char *packet;
} stories[][6] = {
	{ { ALICE, "interest /a/b nonce=1 life=100 hops=3 token=0a0b" },
	  { BOB, "interest /a/b nonce=2 fresh" },
	  { UP, "data /a/b fresh=1000 size=20" },
	  { UDP4, "interest /a prefix nonce=3" } },
	{ { WEST, "interest /east/x prefix nonce=1 mark=5 leader=9 leader=7" },
	  { EAST, "data /east/x/seg=1 mark=500 module=2 nocache congested=1" },
	  { WEST, "interest /east/x/seg=1 nonce=2 trail" },
	  { WEST, "interest /lost/y nonce=3 flood=2" },
	  { EAST, "data /lost/y" } },
	{ { ALICE, "interest /x/y nonce=1 hint=/lost hint=/east" },
	  { EAST, "data /x/y" },
	  { APP, "interest /a/z nonce=2 via=1003 from=1006" },
	  { BOB, "interest /east/held nonce=3" },
	  { JUMBO, "data /east/held" } },
	{ { APP, "interest /two/n nonce=1" },
	  { UP, "nack /two/n nonce=1 reason=150" },
	  { BACKUP, "nack /two/n nonce=1 reason=50" },
	  { UDP6, "interest /east/n nonce=1" },
	  { EAST, "nack /east/n nonce=1 reason=150" } },
	{ { UDP6, "interest /jumbo/x^300 nonce=1" },
	  { JUMBO, "data /jumbo/x^300 size=1600" },
	  { LAN, "interest /jumbo/x^300 nonce=2" } },
	{ { APP2, "interest /localhost/x nonce=1 size=4" },
	  { APP2, "interest /localhost/y" },
	  { APP, "data /localhost/y" },
	  { LAN, "interest /localhop/x*40 nonce=1" },
	  { CROWD, "interest /all/x nonce=1" } },
};

static void story_seed(const struct seed_step *story, uint8_t setup, bool as_frames)
{
	static uint8_t bytes[FUZZ_INPUT_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct test_frame frame;

	tlv_put_nni(&w, STEP_SETUP, setup);
	for (const struct seed_step *step = story; step->face; step++) {
		rig_frame(&frame, step->face, FRAME_TO_ROUTER, step->packet);
		if (as_frames) {
			tlv_put(&w, STEP_FRAME + frame.ifindex - rig.ifindexes[0],
				(struct span){ frame.bytes, frame.len });
		} else {
			size_t opened = tlv_open(&w, step->face, 0);

			packet_from_text(&w, step->packet);
			tlv_close(&w, opened);
		}
	}
	tlv_put_nni(&w, STEP_WAIT, 100);
	fuzz_seed(tlv_written(&w));
}

void fuzz_prepare(void)
{
	fuzz_router_open();
	for (size_t i = 0; i < ARRAY_SIZE(stories); i++)
		for (size_t setup = 0; setup < ARRAY_SIZE(schemes); setup++)
			story_seed(stories[i], setup, !setup);
}

static void frame_receive(uint32_t ifindex, struct span bytes)
{
	struct test_frame frame;

	if (bytes.len < ETH_HLEN || bytes.len > sizeof(frame.bytes))
		return;
	frame.ifindex = ifindex;
	frame.len = bytes.len;
	memcpy(frame.bytes, bytes.data, bytes.len);
	fuzz_router_inject(&frame);
}

static void step_take(const struct tlv_element *step)
{
	unsigned int number = step->value.len ? step->value.data[0] : 0;

	if (step->type <= ROUTER_FACES) {
		fuzz_router_receive(step->type, step->value);
	} else if (step->type == STEP_WAIT) {
		rig_wait_ms(number * number);
	} else if (step->type == STEP_SETUP) {
		rig_scheme(schemes[number % ARRAY_SIZE(schemes)], 500);
		rig_rescue(rescues[number % ARRAY_SIZE(rescues)], 20);
	} else if (step->type == STEP_FLAP) {
		rig.faces[LAN + number % ROUTER_FACES].flags ^= NDN_FACE_UP;
		rig_face_update(LAN + number % ROUTER_FACES);
	} else if (step->type - STEP_FRAME < RIG_PORTS) {
		frame_receive(rig.ifindexes[step->type - STEP_FRAME], step->value);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span input = { data, size };
	struct tlv_element step;

	fuzz_router_reset();
	while (!tlv_take(&input, &step))
		step_take(&step);
	return 0;
}
