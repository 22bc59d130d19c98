/* Opening and releasing collations. The locales opened last stay open, so that asking again costs a look-up and
 * finds the weight tables already filled. */
#include "core/base/error.h"
#include "core/collation/matching/alphabet.h"
#include "core/collation/state.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <unicode/uloc.h>

enum {
    REMEMBERED = 64,
    /* A request that no CompareOptions value can be. */
    BY_NAME = 0x8000
};

/* A name, or a culture with its options. */
struct request {
    collato_text text;
    uint32_t options;
};

static struct {
    pthread_mutex_t lock;
    struct remembered {
        uint32_t hash;
        uint32_t options;
        size_t length;
        char text[64];
        collato_collation *collation;
    } entries[REMEMBERED];
    size_t oldest;
} recent = {.lock = PTHREAD_MUTEX_INITIALIZER};

static collato_collation *pinned(enum collation_family family)
{
    static collato_collation collations[FAMILY_LOCALE] = {
        {.family = FAMILY_BINARY},       {.family = FAMILY_ORDINAL},  {.family = FAMILY_NOCASE},
        {.family = FAMILY_RTRIM},        {.family = FAMILY_CASEFOLD}, {.family = FAMILY_SQLITE_NOCASE},
        {.family = FAMILY_SQLITE_RTRIM},
    };
    return &collations[family];
}

collato_collation *collation_retain(const collato_collation *collation)
{
    if (collation && collation->state) {
        atomic_fetch_add_explicit(&collation->state->references, 1, memory_order_relaxed);
    }
    return (collato_collation *)collation;
}

void collation_release(collato_collation *collation)
{
    struct locale_state *state = collation ? collation->state : NULL;
    if (!state || atomic_fetch_sub_explicit(&state->references, 1, memory_order_acq_rel) > 1) {
        return;
    }
    alphabet_free(state->alphabet);
    if (collation->collator) {
        locale_close(collation->collator);
    }
    buffer_free(&state->name);
    buffer_free(&state->stored_name);
    buffer_free(&state->language_tag);
    buffer_free(&state->rules);
    free(state); /* The collation lies after it in one block. */
}

static collato_collation *recall(struct request request)
{
    uint32_t hash = name_hash(request.text);
    collato_collation *found = NULL;
    pthread_mutex_lock(&recent.lock);
    for (const struct remembered *entry = recent.entries; !found && entry < recent.entries + REMEMBERED; entry++) {
        if (entry->hash == hash && entry->options == request.options &&
            name_equals((collato_text){entry->text, entry->length}, request.text)) {
            found = collation_retain(entry->collation);
        }
    }
    pthread_mutex_unlock(&recent.lock);
    return found;
}

static void remember(struct request request, const collato_collation *collation)
{
    struct remembered entry = {name_hash(request.text), request.options, request.text.length, "", NULL};
    if (request.text.length > sizeof entry.text) {
        return;
    }
    memcpy(entry.text, text_data(request.text), entry.length);
    entry.collation = collation_retain(collation);
    pthread_mutex_lock(&recent.lock);
    collato_collation *forgotten = recent.entries[recent.oldest].collation;
    recent.entries[recent.oldest] = entry;
    recent.oldest = (recent.oldest + 1) % REMEMBERED;
    pthread_mutex_unlock(&recent.lock);
    collation_release(forgotten);
}

/* A host may unload the extension and load it again. */
__attribute__((destructor)) static void forget_all(void)
{
    for (size_t i = 0; i < REMEMBERED; i++) {
        remember((struct request){NO_TEXT, 0}, NULL);
    }
}

static collato_status open_collator(collato_collation *collation, collato_error **error)
{
    struct locale_state *state = collation->state;
    if (state->name.failed || state->language_tag.failed || state->rules.failed) {
        return error_memory(error);
    }
    char id[2 * LONGEST_COLLATION_NAME];
    UErrorCode icu_status = U_ZERO_ERROR;
    uloc_forLanguageTag(state->language_tag.data, id, sizeof id, NULL, &icu_status);
    if (icu_status == U_MEMORY_ALLOCATION_ERROR) {
        return error_memory(error);
    }
    if (icu_status != U_ZERO_ERROR) {
        return error_set(error, COLLATO_ERROR_COLLATION, "ICU can't read the locale \"%s\": %s",
                         state->language_tag.data, u_errorName(icu_status));
    }
    collato_text rules = state->rules.length ? buffer_text(&state->rules) : NO_TEXT;
    struct locale_collator *collator = NULL;
    collato_status status = locale_open(id, state->meaning.modifiers, rules, &collator, error);
    if (status) {
        return status;
    }
    collation->collator = collator;
    buffer_add(&state->stored_name, buffer_text(&state->name));
    buffer_format(&state->stored_name, "@%016" PRIx64, locale_fingerprint(collator));
    return state->stored_name.failed ? error_memory(error) : COLLATO_OK;
}

/* `rules` is no text unless the collation is a user's own. */
static collato_status create(const struct meaning *meaning, collato_text name, collato_text rules,
                             collato_collation **out, collato_error **error)
{
    struct {
        struct locale_state state;
        collato_collation collation;
    } *both = calloc(1, sizeof *both);
    if (!both) {
        return error_memory(error);
    }
    struct locale_state *state = &both->state;
    both->collation = (collato_collation){.family = FAMILY_LOCALE, .state = state};
    atomic_init(&state->references, 1);
    state->meaning = *meaning;
    state->custom = rules.data != NULL;
    buffer_add(&state->name, name);
    buffer_add(&state->rules, rules);
    language_tag_format(&meaning->tag, &state->language_tag);
    collato_status status = open_collator(&both->collation, error);
    if (status) {
        collation_release(&both->collation);
        return status;
    }
    *out = &both->collation;
    return COLLATO_OK;
}

/* Every spelling of a locale collation shares the one that is remembered under its printed name. */
static collato_status open_meaning(const struct meaning *meaning, collato_collation **out, collato_error **error)
{
    if (meaning->family != FAMILY_LOCALE) {
        *out = pinned(meaning->family);
        return COLLATO_OK;
    }
    struct buffer name = {0};
    meaning_print(meaning, &name);
    struct request request = {buffer_text(&name), BY_NAME};
    collato_status status = name.failed ? error_memory(error) : COLLATO_OK;
    *out = status ? NULL : recall(request);
    if (!status && !*out) {
        status = create(meaning, request.text, NO_TEXT, out, error);
        if (!status) {
            remember(request, *out);
        }
    }
    buffer_free(&name);
    return status;
}

static collato_status open_request(struct request request, bool by_name, collato_collation **out, collato_error **error)
{
    *out = by_name == (request.options == BY_NAME) ? recall(request) : NULL;
    if (*out) {
        return COLLATO_OK;
    }
    struct meaning meaning;
    collato_status status = by_name ? meaning_of_name(request.text, &meaning, error)
                                    : meaning_of_culture(request.text, request.options, &meaning, error);
    status = status ? status : open_meaning(&meaning, out, error);
    if (!status && !(by_name && name_equals(request.text, collation_name(*out)))) {
        remember(request, *out);
    }
    return status;
}

static collato_status open_stored(collato_text stored, collato_text name, collato_collation **out,
                                  collato_error **error)
{
    collato_status status = open_request((struct request){name, BY_NAME}, true, out, error);
    if (status || name_equals(stored, collation_stored_name(*out))) {
        return status;
    }
    error_set(error, COLLATO_ERROR_DRIFT, "the collation \"%.*s\" has other rules on this machine, where it is \"%s\"",
              TEXT_ARGUMENTS(stored), collation_stored_name(*out).data);
    error_hint(error, "open \"%s\", and build again whatever holds its keys or hashes", collation_name(*out).data);
    collation_release(*out);
    *out = NULL;
    return COLLATO_ERROR_DRIFT;
}

collato_status collation_open(collato_text name, collato_collation **out, collato_error **error)
{
    for (enum collation_family family = 0; family < FAMILY_LOCALE; family++) {
        if (name_equals(name, pinned_names[family].printed)) {
            *out = pinned(family);
            return COLLATO_OK;
        }
    }
    collato_text fingerprint;
    collato_text plain = stored_name_split(name, &fingerprint);
    return fingerprint.data && name.length <= LONGEST_COLLATION_NAME
               ? open_stored(name, plain, out, error)
               : open_request((struct request){name, BY_NAME}, true, out, error);
}

collato_status collation_open_culture(collato_text culture, uint32_t options, collato_collation **out,
                                      collato_error **error)
{
    return open_request((struct request){culture, options}, false, out, error);
}

collato_status collation_open_custom(collato_text name, collato_text locale, collato_text rules,
                                     collato_collation **out, collato_error **error)
{
    *out = NULL;
    if (name.length == 0 || name.length > LONGEST_COLLATION_NAME || memchr(name.data, 0, name.length)) {
        return error_set(error, COLLATO_ERROR_COLLATION, "a collation's name must have 1 to %d bytes, and no NUL",
                         LONGEST_COLLATION_NAME);
    }
    struct meaning meaning = {.family = FAMILY_LOCALE};
    collato_status status = locale.length ? meaning_of_name(locale, &meaning, error) : COLLATO_OK;
    if (!status && meaning.family != FAMILY_LOCALE) {
        status = error_set(error, COLLATO_ERROR_COLLATION, "\"%.*s\" is not a locale", TEXT_ARGUMENTS(locale));
        error_hint(error, "build on a locale such as en_US or de_DE_NOCASE");
    }
    return status ? status : create(&meaning, name, (collato_text){text_data(rules), rules.length}, out, error);
}

static bool ignores_case(const collato_collation *collation)
{
    const struct locale_state *state = collation->state;
    const struct language_tag *tag = &state->meaning.tag;
    if (!state->custom && !tag->values[KEY_STRENGTH][0] && !tag->values[KEY_CASE_LEVEL][0]) {
        return state->meaning.modifiers & COLLATO_COMPARE_IGNORE_CASE;
    }
    return locale_attribute(collation->collator, UCOL_STRENGTH) < UCOL_TERTIARY &&
           locale_attribute(collation->collator, UCOL_CASE_LEVEL) == UCOL_OFF;
}

collato_status collation_open_ignoring_case(const collato_collation *collation, collato_collation **out,
                                            collato_error **error)
{
    const struct locale_state *state = collation->state;
    if (state ? ignores_case(collation)
              : collation->family == FAMILY_CASEFOLD || collation->family == FAMILY_SQLITE_NOCASE) {
        *out = collation_retain(collation);
        return COLLATO_OK;
    }
    if (!state) {
        *out = pinned(FAMILY_NOCASE);
        return COLLATO_OK;
    }
    struct meaning meaning = state->meaning;
    meaning.server_name[0] = meaning.tag.values[KEY_CASE_LEVEL][0] = '\0';
    /* NOCASE alone would bring back the accents that level 1 ignores. */
    if (strcmp(meaning.tag.values[KEY_STRENGTH], "level1") != 0 ||
        (meaning.modifiers & COLLATO_COMPARE_IGNORE_NON_SPACE)) {
        meaning.modifiers |= COLLATO_COMPARE_IGNORE_CASE;
    }
    if (!state->custom) {
        return open_meaning(&meaning, out, error);
    }
    struct buffer name = {0};
    buffer_format(&name, "%s_NOCASE", state->name.data);
    *out = NULL;
    collato_status status = name.failed ? error_memory(error)
                                        : create(&meaning, buffer_text(&name), buffer_text(&state->rules), out, error);
    buffer_free(&name);
    return status;
}
