SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.arrivals (
    serial bigint NOT NULL,
    station_id text NOT NULL,
    deviation_minutes double precision NOT NULL,
    upload text,
    wait_risk double precision,
    late_risk double precision,
    waited_too_long boolean,
    came_too_late boolean
);
CREATE SEQUENCE public.arrivals_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.arrivals_serial_seq OWNED BY public.arrivals.serial;
CREATE TABLE public.bookings (
    serial bigint NOT NULL,
    id text NOT NULL,
    station_id text NOT NULL,
    client text NOT NULL,
    reference text,
    sent text NOT NULL,
    terms text NOT NULL,
    method text NOT NULL,
    status text NOT NULL,
    session text,
    rejection text,
    alert text,
    job_id text,
    arrived_at timestamp without time zone,
    started_at timestamp without time zone,
    finished_at timestamp without time zone,
    promised_until timestamp without time zone,
    day date NOT NULL,
    charger_id text,
    busy_from timestamp without time zone,
    busy_until timestamp without time zone,
    peak_kw double precision,
    provisional boolean NOT NULL,
    due_at timestamp without time zone
);
CREATE SEQUENCE public.bookings_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.bookings_serial_seq OWNED BY public.bookings.serial;
CREATE TABLE public.calendars (
    station_id text NOT NULL,
    charger_id text NOT NULL,
    calendar text NOT NULL
);
CREATE TABLE public.events (
    id bigint NOT NULL,
    station_id text NOT NULL,
    booking_id text NOT NULL,
    client text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    change text NOT NULL
);
CREATE TABLE public.feed (
    id integer NOT NULL,
    last_event bigint NOT NULL
);
CREATE TABLE public.jobs (
    serial bigint NOT NULL,
    id text NOT NULL,
    kind text NOT NULL,
    station_id text,
    client text NOT NULL,
    request text NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    created_at timestamp without time zone NOT NULL,
    started_at timestamp without time zone,
    finished_at timestamp without time zone,
    progress text,
    result text,
    error text
);
CREATE SEQUENCE public.jobs_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_serial_seq OWNED BY public.jobs.serial;
CREATE TABLE public.keys (
    id text NOT NULL,
    digest text NOT NULL,
    "grant" text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    revoked_at timestamp without time zone
);
CREATE TABLE public.outages (
    serial bigint NOT NULL,
    id text NOT NULL,
    station_id text NOT NULL,
    outage text NOT NULL,
    ends_at timestamp without time zone
);
CREATE SEQUENCE public.outages_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.outages_serial_seq OWNED BY public.outages.serial;
CREATE TABLE public.prices (
    station_id text NOT NULL,
    ends_at timestamp without time zone NOT NULL,
    starts_at timestamp without time zone NOT NULL,
    price double precision NOT NULL
);
CREATE TABLE public.pruned (
    station_id text NOT NULL,
    client text NOT NULL,
    last_event bigint NOT NULL
);
CREATE TABLE public.schedules (
    id text NOT NULL,
    station_id text NOT NULL,
    day date NOT NULL,
    version integer NOT NULL,
    currency text NOT NULL
);
CREATE TABLE public.stations (
    id text NOT NULL,
    station text NOT NULL,
    revision bigint NOT NULL,
    improve_at timestamp without time zone,
    proof text
);
CREATE TABLE public.workers (
    id text NOT NULL,
    alive_until double precision NOT NULL
);
ALTER TABLE ONLY public.arrivals ALTER COLUMN serial SET DEFAULT nextval('public.arrivals_serial_seq'::regclass);
ALTER TABLE ONLY public.bookings ALTER COLUMN serial SET DEFAULT nextval('public.bookings_serial_seq'::regclass);
ALTER TABLE ONLY public.jobs ALTER COLUMN serial SET DEFAULT nextval('public.jobs_serial_seq'::regclass);
ALTER TABLE ONLY public.outages ALTER COLUMN serial SET DEFAULT nextval('public.outages_serial_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('1fa22d91-5d30-48a5-bc45-c1527f5d46c5', '1', 1798004309971, 1798004309971, 'chargeslot');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.queues VALUES ('6d6e6ea7-6ba1-4961-8112-5273af010353', 'stations', NULL, 24, NULL, NULL, true, true, 0.1, 1798004310027, 1798004313998, 'chargeslot', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('d88b76b5-d966-4c26-ab5d-4c83a2579a87', 'problems', NULL, 4, NULL, NULL, true, false, 0.30000000000000004, 1798004310044, 1798004314014, 'chargeslot', NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('1798004310146652121-job_0597ddcf3b6b4408b8911ac442c92a67', '{"namedArgs":{},"positionalArgs":["job_0597ddcf3b6b4408b8911ac442c92a67"]}', 1798004310153);
INSERT INTO dbos.workflow_input VALUES ('1798004311226327435-job_389e4a5748c6429ab0a46b839f6849a7', '{"namedArgs":{},"positionalArgs":["job_389e4a5748c6429ab0a46b839f6849a7"]}', 1798004311230);
INSERT INTO dbos.workflow_input VALUES ('1798004311347031899-job_1a173dc9290a4fceb671e93d39927538', '{"namedArgs":{},"positionalArgs":["job_1a173dc9290a4fceb671e93d39927538"]}', 1798004311351);
INSERT INTO dbos.workflow_input VALUES ('1798004311457985530-job_0ca2afcda07548eea896e687e003587f', '{"namedArgs":{},"positionalArgs":["job_0ca2afcda07548eea896e687e003587f"]}', 1798004311461);
INSERT INTO dbos.workflow_input VALUES ('1798004311582387777-job_41fa7a77516144929071adff29364c73', '{"namedArgs":{},"positionalArgs":["job_41fa7a77516144929071adff29364c73"]}', 1798004311584);
INSERT INTO dbos.workflow_input VALUES ('1798004311768290350-job_2549ea21116f4722b71b381c3f9d0b35', '{"namedArgs":{},"positionalArgs":["job_2549ea21116f4722b71b381c3f9d0b35"]}', 1798004311771);
INSERT INTO dbos.workflow_input VALUES ('1798004311867870681-job_a657513cdd184070a888ce2e58bab751', '{"namedArgs":{},"positionalArgs":["job_a657513cdd184070a888ce2e58bab751"]}', 1798004311869);
INSERT INTO dbos.workflow_input VALUES ('1798004311962605701-job_4d7100e9900841f3b9685efa7db8723c', '{"namedArgs":{},"positionalArgs":["job_4d7100e9900841f3b9685efa7db8723c"]}', 1798004311965);
INSERT INTO dbos.workflow_input VALUES ('1798004312058792379-job_e576c561ce59423887dc20baff01ef08', '{"namedArgs":{},"positionalArgs":["job_e576c561ce59423887dc20baff01ef08"]}', 1798004312060);
INSERT INTO dbos.workflow_input VALUES ('1798004312150635857-job_58e321e65e9b4bbba4c380f97d5bb15e', '{"namedArgs":{},"positionalArgs":["job_58e321e65e9b4bbba4c380f97d5bb15e"]}', 1798004312152);
INSERT INTO dbos.workflow_input VALUES ('1798004312241533705-job_ca36bd682d7d46debe1106cbe8b770c1', '{"namedArgs":{},"positionalArgs":["job_ca36bd682d7d46debe1106cbe8b770c1"]}', 1798004312243);
INSERT INTO dbos.workflow_input VALUES ('1798004312338103329-job_2b92b89d324547dbabfafde7b0b4a6d7', '{"namedArgs":{},"positionalArgs":["job_2b92b89d324547dbabfafde7b0b4a6d7"]}', 1798004312339);
INSERT INTO dbos.workflow_input VALUES ('1798004312443872375-job_4b417436ff56446789eed2d8e73a1241', '{"namedArgs":{},"positionalArgs":["job_4b417436ff56446789eed2d8e73a1241"]}', 1798004312445);
INSERT INTO dbos.workflow_input VALUES ('1798004312557622702-job_c2c5529ecb384d75a7a28e6d6a1a9aa0', '{"namedArgs":{},"positionalArgs":["job_c2c5529ecb384d75a7a28e6d6a1a9aa0"]}', 1798004312559);
INSERT INTO dbos.workflow_input VALUES ('1798004312687448541-job_f19bb6b1b7714c6da651a08a3196a23a', '{"namedArgs":{},"positionalArgs":["job_f19bb6b1b7714c6da651a08a3196a23a"]}', 1798004312689);
INSERT INTO dbos.workflow_input VALUES ('1798004312793495026-job_d252cd97db634c8abfa08c346a385004', '{"namedArgs":{},"positionalArgs":["job_d252cd97db634c8abfa08c346a385004"]}', 1798004312795);
INSERT INTO dbos.workflow_input VALUES ('1798004312887868480-job_2c87ef228a974a6f98ca4d2a8658fa5c', '{"namedArgs":{},"positionalArgs":["job_2c87ef228a974a6f98ca4d2a8658fa5c"]}', 1798004312889);
INSERT INTO dbos.workflow_input VALUES ('1798004312989670259-job_9950b5d0180d4e658af642d3d7993172', '{"namedArgs":{},"positionalArgs":["job_9950b5d0180d4e658af642d3d7993172"]}', 1798004312991);
INSERT INTO dbos.workflow_input VALUES ('1798004313105057791-job_aeeb4808b7874212a7f36caee1078947', '{"namedArgs":{},"positionalArgs":["job_aeeb4808b7874212a7f36caee1078947"]}', 1798004313108);
INSERT INTO dbos.workflow_input VALUES ('1798004313172127593-job_80068dffa5a54ccc91d5b37e4f12ed1c', '{"namedArgs":{},"positionalArgs":["job_80068dffa5a54ccc91d5b37e4f12ed1c"]}', 1798004313174);
INSERT INTO dbos.workflow_input VALUES ('1798004313256027140-job_9b2a00c2820849389567437fb196bea0', '{"namedArgs":{},"positionalArgs":["job_9b2a00c2820849389567437fb196bea0"]}', 1798004313258);
INSERT INTO dbos.workflow_input VALUES ('1798004313284749918-job_58aa445b4fb44eecbf3826596957e6fb', '{"namedArgs":{},"positionalArgs":["job_58aa445b4fb44eecbf3826596957e6fb"]}', 1798004313286);
INSERT INTO dbos.workflow_input VALUES ('1798004313360784161-job_8250592b202346c7bc39ea098e0e54ad', '{"namedArgs":{},"positionalArgs":["job_8250592b202346c7bc39ea098e0e54ad"]}', 1798004313362);
INSERT INTO dbos.workflow_input VALUES ('1798004313463862641-job_56a0b68e675f4e708928eed96edcd398', '{"namedArgs":{},"positionalArgs":["job_56a0b68e675f4e708928eed96edcd398"]}', 1798004313465);
INSERT INTO dbos.workflow_input VALUES ('1798004313507347362-job_894bea7a715f4838acb2214c8f332a42', '{"namedArgs":{},"positionalArgs":["job_894bea7a715f4838acb2214c8f332a42"]}', 1798004313510);
INSERT INTO dbos.workflow_input VALUES ('1798004314104044819-job_5d09637f6a024b40ad88464f2b368fd4', '{"namedArgs":{},"positionalArgs":["job_5d09637f6a024b40ad88464f2b368fd4"]}', 1798004314109);
INSERT INTO dbos.workflow_output VALUES ('1798004310146652121-job_0597ddcf3b6b4408b8911ac442c92a67', 'null', NULL, 1798004311159);
INSERT INTO dbos.workflow_output VALUES ('1798004311226327435-job_389e4a5748c6429ab0a46b839f6849a7', 'null', NULL, 1798004311303);
INSERT INTO dbos.workflow_output VALUES ('1798004311347031899-job_1a173dc9290a4fceb671e93d39927538', 'null', NULL, 1798004311422);
INSERT INTO dbos.workflow_output VALUES ('1798004311457985530-job_0ca2afcda07548eea896e687e003587f', 'null', NULL, 1798004311525);
INSERT INTO dbos.workflow_output VALUES ('1798004311582387777-job_41fa7a77516144929071adff29364c73', 'null', NULL, 1798004311642);
INSERT INTO dbos.workflow_output VALUES ('1798004311768290350-job_2549ea21116f4722b71b381c3f9d0b35', 'null', NULL, 1798004311839);
INSERT INTO dbos.workflow_output VALUES ('1798004311867870681-job_a657513cdd184070a888ce2e58bab751', 'null', NULL, 1798004311927);
INSERT INTO dbos.workflow_output VALUES ('1798004311962605701-job_4d7100e9900841f3b9685efa7db8723c', 'null', NULL, 1798004312035);
INSERT INTO dbos.workflow_output VALUES ('1798004312058792379-job_e576c561ce59423887dc20baff01ef08', 'null', NULL, 1798004312118);
INSERT INTO dbos.workflow_output VALUES ('1798004312150635857-job_58e321e65e9b4bbba4c380f97d5bb15e', 'null', NULL, 1798004312208);
INSERT INTO dbos.workflow_output VALUES ('1798004312241533705-job_ca36bd682d7d46debe1106cbe8b770c1', 'null', NULL, 1798004312308);
INSERT INTO dbos.workflow_output VALUES ('1798004312338103329-job_2b92b89d324547dbabfafde7b0b4a6d7', 'null', NULL, 1798004312408);
INSERT INTO dbos.workflow_output VALUES ('1798004312443872375-job_4b417436ff56446789eed2d8e73a1241', 'null', NULL, 1798004312522);
INSERT INTO dbos.workflow_output VALUES ('1798004312557622702-job_c2c5529ecb384d75a7a28e6d6a1a9aa0', 'null', NULL, 1798004312663);
INSERT INTO dbos.workflow_output VALUES ('1798004312687448541-job_f19bb6b1b7714c6da651a08a3196a23a', 'null', NULL, 1798004312769);
INSERT INTO dbos.workflow_output VALUES ('1798004312793495026-job_d252cd97db634c8abfa08c346a385004', 'null', NULL, 1798004312871);
INSERT INTO dbos.workflow_output VALUES ('1798004312887868480-job_2c87ef228a974a6f98ca4d2a8658fa5c', 'null', NULL, 1798004312959);
INSERT INTO dbos.workflow_output VALUES ('1798004312989670259-job_9950b5d0180d4e658af642d3d7993172', 'null', NULL, 1798004313079);
INSERT INTO dbos.workflow_output VALUES ('1798004313105057791-job_aeeb4808b7874212a7f36caee1078947', 'null', NULL, 1798004313141);
INSERT INTO dbos.workflow_output VALUES ('1798004313172127593-job_80068dffa5a54ccc91d5b37e4f12ed1c', 'null', NULL, 1798004313214);
INSERT INTO dbos.workflow_output VALUES ('1798004313256027140-job_9b2a00c2820849389567437fb196bea0', 'null', NULL, 1798004313509);
INSERT INTO dbos.workflow_output VALUES ('1798004313284749918-job_58aa445b4fb44eecbf3826596957e6fb', 'null', NULL, 1798004313569);
INSERT INTO dbos.workflow_output VALUES ('1798004313360784161-job_8250592b202346c7bc39ea098e0e54ad', 'null', NULL, 1798004313629);
INSERT INTO dbos.workflow_output VALUES ('1798004313463862641-job_56a0b68e675f4e708928eed96edcd398', 'null', NULL, 1798004313691);
INSERT INTO dbos.workflow_output VALUES ('1798004313507347362-job_894bea7a715f4838acb2214c8f332a42', 'null', NULL, 1798004313753);
INSERT INTO dbos.workflow_status VALUES ('1798004310146652121-job_0597ddcf3b6b4408b8911ac442c92a67', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004310151, 1798004311159, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311046, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311159, 'null', NULL, NULL, false, 'chargeslot', 'eb1f9e77-b464-4693-b0eb-5b6cdf0732e3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311226327435-job_389e4a5748c6429ab0a46b839f6849a7', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311229, 1798004311303, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311250, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311303, 'null', NULL, NULL, false, 'chargeslot', '1f6eae64-e97e-436d-8c5c-2b0032576ca4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311347031899-job_1a173dc9290a4fceb671e93d39927538', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311349, 1798004311422, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311370, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311422, 'null', NULL, NULL, false, 'chargeslot', 'd94374c2-3fcc-49b5-af03-fba289f388bb', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311457985530-job_0ca2afcda07548eea896e687e003587f', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311460, 1798004311525, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311482, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311525, 'null', NULL, NULL, false, 'chargeslot', '9a1be7bd-4b73-4a17-b23f-dc8953ef36e9', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311582387777-job_41fa7a77516144929071adff29364c73', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311583, 1798004311642, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311596, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311642, 'null', NULL, NULL, false, 'chargeslot', '3132d6b0-7515-4de3-ae77-bf1964297d7a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311768290350-job_2549ea21116f4722b71b381c3f9d0b35', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311770, 1798004311839, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311791, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311839, 'null', NULL, NULL, false, 'chargeslot', 'dc2157e6-72b3-4443-9259-141f34e24c59', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311867870681-job_a657513cdd184070a888ce2e58bab751', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311869, 1798004311927, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311884, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004311927, 'null', NULL, NULL, false, 'chargeslot', 'a26a12a5-e8c2-4cf1-9fae-c4c99cba4e5c', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004311962605701-job_4d7100e9900841f3b9685efa7db8723c', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004311964, 1798004312035, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004311982, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312035, 'null', NULL, NULL, false, 'chargeslot', 'fe2728db-6022-4613-b83c-88466edcfc88', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312058792379-job_e576c561ce59423887dc20baff01ef08', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312059, 1798004312118, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312076, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312118, 'null', NULL, NULL, false, 'chargeslot', '7595845b-b513-4ecd-a026-5fdc28a0b67b', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312150635857-job_58e321e65e9b4bbba4c380f97d5bb15e', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312151, 1798004312208, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312167, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312208, 'null', NULL, NULL, false, 'chargeslot', '0ae217ee-abdc-4c5e-9adf-f53610088405', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312241533705-job_ca36bd682d7d46debe1106cbe8b770c1', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312242, 1798004312308, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312261, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312308, 'null', NULL, NULL, false, 'chargeslot', 'da13adb1-b3d1-4b8c-a29e-d1985ed49304', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312338103329-job_2b92b89d324547dbabfafde7b0b4a6d7', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312339, 1798004312408, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312360, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312408, 'null', NULL, NULL, false, 'chargeslot', 'feacb568-7ddc-4830-b4f7-ae840c350ce9', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312443872375-job_4b417436ff56446789eed2d8e73a1241', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312445, 1798004312522, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312465, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312522, 'null', NULL, NULL, false, 'chargeslot', 'd0fbcda1-384a-4cb1-8fcf-f8d01f66433a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312557622702-job_c2c5529ecb384d75a7a28e6d6a1a9aa0', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312558, 1798004312663, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312575, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312663, 'null', NULL, NULL, false, 'chargeslot', '0b01a5d6-ac88-4439-a9ff-73fed37c14a0', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312687448541-job_f19bb6b1b7714c6da651a08a3196a23a', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312688, 1798004312769, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312710, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312769, 'null', NULL, NULL, false, 'chargeslot', 'bf47eb8c-8837-4091-a811-290a0605cdca', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312793495026-job_d252cd97db634c8abfa08c346a385004', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312794, 1798004312871, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312810, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312871, 'null', NULL, NULL, false, 'chargeslot', '79c61914-b380-4d4b-adb8-7fc311d51c69', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312887868480-job_2c87ef228a974a6f98ca4d2a8658fa5c', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312888, 1798004312959, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004312902, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004312959, 'null', NULL, NULL, false, 'chargeslot', '3302165f-0486-4bce-94ba-d09862a163c3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004312989670259-job_9950b5d0180d4e658af642d3d7993172', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004312991, 1798004313079, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313013, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313079, 'null', NULL, NULL, false, 'chargeslot', '89e74321-4d8f-41ae-bf5c-2bbac8cc42fa', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313105057791-job_aeeb4808b7874212a7f36caee1078947', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313107, 1798004313141, '1', NULL, NULL, NULL, 1, 'problems', NULL, NULL, NULL, 1798004313115, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313141, 'null', NULL, NULL, false, 'chargeslot', 'e82e5df0-38b3-4532-bcea-823eae984304', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313172127593-job_80068dffa5a54ccc91d5b37e4f12ed1c', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313173, 1798004313214, '1', NULL, NULL, NULL, 1, 'problems', NULL, NULL, NULL, 1798004313180, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313214, 'null', NULL, NULL, false, 'chargeslot', '813e0989-989f-457a-baf0-885acb120395', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313256027140-job_9b2a00c2820849389567437fb196bea0', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313257, 1798004313509, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313316, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313509, 'null', NULL, NULL, false, 'chargeslot', 'd639af97-0cfa-4924-82f4-349049385eef', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313284749918-job_58aa445b4fb44eecbf3826596957e6fb', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313286, 1798004313569, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313521, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313569, 'null', NULL, NULL, false, 'chargeslot', '46058576-a981-47f7-ad2f-95cf78333a1e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313360784161-job_8250592b202346c7bc39ea098e0e54ad', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313361, 1798004313629, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313586, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313629, 'null', NULL, NULL, false, 'chargeslot', '47a517cc-5bfa-442f-8ef0-594dd4f214bb', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313463862641-job_56a0b68e675f4e708928eed96edcd398', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313465, 1798004313691, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313645, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313691, 'null', NULL, NULL, false, 'chargeslot', 'cfca3a94-7cf9-42d1-b42b-161df23e6e16', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004313507347362-job_894bea7a715f4838acb2214c8f332a42', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '14be0ff76dce4f9e8c8ba103f1fba0f1', 1798004313508, 1798004313753, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798004313707, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798004313753, 'null', NULL, NULL, false, 'chargeslot', '41b91772-6263-4188-93ea-645730e615a3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798004314104044819-job_5d09637f6a024b40ad88464f2b368fd4', 'ENQUEUED', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798004314108, 1798004314108, '1', NULL, NULL, NULL, 0, 'stations', NULL, NULL, NULL, NULL, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'chargeslot', '5cc460b3-55c7-4f01-9db0-85b0a19e455f', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.arrivals VALUES (1, 's', 4, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL);
INSERT INTO public.arrivals VALUES (2, 's', -3, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL);
INSERT INTO public.arrivals VALUES (3, 's', 13, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL);
INSERT INTO public.arrivals VALUES (4, 's', 0, NULL, 0.1, 0.05, false, false);
INSERT INTO public.arrivals VALUES (5, 's', 0, NULL, 0.1, 0.05, false, false);
INSERT INTO public.bookings VALUES (4, 'bkg_9097708adf1d4e19a83653f3d85f8dd9', 's', 'desk', 'arrived', '{"reference":"arrived","expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"arrived","expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'arrived', '{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}', NULL, NULL, 'job_e576c561ce59423887dc20baff01ef08', '2027-01-12 09:10:00', NULL, NULL, '2027-01-12 09:10:00', '2027-01-12', 'B', '2027-01-12 09:10:00', '2027-01-12 09:40:00', 60, false, '2027-01-12 09:40:00');
INSERT INTO public.bookings VALUES (3, 'bkg_5addb2bebb8d497db62dae312164ad06', 's', 'desk', 'charging', '{"reference":"charging","expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":60.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"charging","expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":60.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'charging', '{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}', NULL, NULL, 'job_4d7100e9900841f3b9685efa7db8723c', NULL, '2027-01-12 08:50:00', NULL, '2027-01-12 08:50:00', '2027-01-12', 'A', '2027-01-12 08:50:00', '2027-01-12 09:50:00', 60, false, '2027-01-12 09:50:00');
INSERT INTO public.bookings VALUES (5, 'bkg_0454a36c36c549e0b6802f438701d401', 's', 'desk', 'cancelled', '{"reference":"cancelled","expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"cancelled","expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'cancelled', NULL, NULL, NULL, 'job_58e321e65e9b4bbba4c380f97d5bb15e', NULL, NULL, NULL, '2027-01-12 13:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.bookings VALUES (7, 'bkg_c656d5050df94fc9b20494ff5580843a', 's', 'desk', 'rejected', '{"reference":"rejected","expected_arrival":"2027-01-12T15:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":300.0,"max_power_kw":null}', '{"reference":"rejected","expected_arrival":"2027-01-12T15:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":300.0,"max_power_kw":null}', 'adaptive', 'rejected', NULL, '{"reference":"rejected","booking_id":"bkg_c656d5050df94fc9b20494ff5580843a","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}', NULL, 'job_2b92b89d324547dbabfafde7b0b4a6d7', NULL, NULL, NULL, NULL, '2027-01-12', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.bookings VALUES (8, 'bkg_b13019ce182849bfad34e9ce187355fc', 's', 'parkapp', 'confirmed', '{"reference":"confirmed","expected_arrival":"2027-01-12T16:00:00+01:00","arrival_std_minutes":5.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"confirmed","expected_arrival":"2027-01-12T16:00:00+01:00","arrival_std_minutes":5.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'confirmed', '{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}', NULL, NULL, 'job_4b417436ff56446789eed2d8e73a1241', NULL, NULL, NULL, '2027-01-12 15:10:00', '2027-01-12', 'A', '2027-01-12 15:00:00', '2027-01-12 15:40:00', 60, false, '2027-01-12 15:25:00');
INSERT INTO public.bookings VALUES (9, 'bkg_1d52aba255e843abb8af05be4eb08790', 's', 'desk', 'by-soc', '{"reference":"by-soc","expected_arrival":"2027-01-13T14:00:00+01:00","arrival_std_minutes":null,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":20.0,"target_soc":80.0,"battery_kwh":64.0,"curve":null,"energy_kwh":null,"duration_minutes":null,"max_wait_minutes":60.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"by-soc","expected_arrival":"2027-01-13T14:00:00+01:00","arrival_std_minutes":10.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":20.0,"target_soc":80.0,"battery_kwh":64.0,"curve":null,"energy_kwh":null,"duration_minutes":null,"max_wait_minutes":60.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'saa', 'confirmed', '{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}', NULL, NULL, 'job_c2c5529ecb384d75a7a28e6d6a1a9aa0', NULL, NULL, NULL, '2027-01-13 13:20:00', '2027-01-13', 'A', '2027-01-13 12:30:00', '2027-01-13 14:00:00', 60, false, '2027-01-13 13:35:00');
INSERT INTO public.bookings VALUES (1, 'bkg_1fa046f655d2420bb3a3aa25a9273717', 's', 'desk', 'no_show', '{"reference":"no_show","expected_arrival":"2027-01-12T06:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"no_show","expected_arrival":"2027-01-12T06:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'no_show', NULL, NULL, NULL, 'job_2549ea21116f4722b71b381c3f9d0b35', NULL, NULL, NULL, '2027-01-12 05:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.bookings VALUES (6, 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 's', 'desk', 'displaced', '{"reference":"displaced","expected_arrival":"2027-01-12T19:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"displaced","expected_arrival":"2027-01-12T19:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'displaced', NULL, '{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}', NULL, 'job_ca36bd682d7d46debe1106cbe8b770c1', NULL, NULL, NULL, '2027-01-12 18:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, '2027-01-12 18:10:00');
INSERT INTO public.bookings VALUES (2, 'bkg_d38e712bed6e4c7480d27f56239209a8', 's', 'desk', 'completed', '{"reference":"completed","expected_arrival":"2027-01-12T07:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"completed","expected_arrival":"2027-01-12T07:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'completed', '{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}', NULL, NULL, 'job_a657513cdd184070a888ce2e58bab751', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:30:00', '2027-01-12 06:00:00', '2027-01-12', 'A', '2027-01-12 06:00:00', '2027-01-12 06:30:00', 60, false, NULL);
INSERT INTO public.bookings VALUES (10, 'bkg_133cf8b56f134587ad7b213de8bcacdd', 's', 'parkapp', 'pending', '{"reference":"pending","expected_arrival":"2027-01-12T13:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"pending","expected_arrival":"2027-01-12T13:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'pending', NULL, NULL, NULL, 'job_5d09637f6a024b40ad88464f2b368fd4', NULL, NULL, NULL, NULL, '2027-01-12', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.calendars VALUES ('s', 'C', '{"idle":null,"busy":[],"weekly_busy":[{"days":null,"start":"23:00","end":"04:00","load_kw":30.0}],"icalendar":null}');
INSERT INTO public.calendars VALUES ('s', 'B', '{"idle":null,"busy":[{"start":"2027-01-13T12:00:00+01:00","end":"2027-01-13T13:00:00+01:00","load_kw":null}],"weekly_busy":[],"icalendar":null}');
INSERT INTO public.calendars VALUES ('s', 'A', '{"idle":null,"busy":[{"start":"2027-01-13T11:00:00+01:00","end":"2027-01-13T12:30:00+01:00","load_kw":null},{"start":"2027-01-13T22:00:00+01:00","end":"2027-01-14T05:30:00+01:00","load_kw":40.0}],"weekly_busy":[],"icalendar":"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Chargeslot//Example//EN\r\nBEGIN:VEVENT\r\nUID:line-12-midday\r\nDTSTAMP:20261201T000000Z\r\nSUMMARY:Line 12 tops up\r\nDTSTART;TZID=Europe/Berlin:20270104T110000\r\nDTEND;TZID=Europe/Berlin:20270104T123000\r\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR\r\nEXDATE;TZID=Europe/Berlin:20270106T110000\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"}');
INSERT INTO public.events VALUES (1, 's', 'bkg_1fa046f655d2420bb3a3aa25a9273717', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","reference":"no_show","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (2, 's', 'bkg_1fa046f655d2420bb3a3aa25a9273717', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","reference":"no_show","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (3, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (4, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (5, 's', 'bkg_5addb2bebb8d497db62dae312164ad06', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","reference":"charging","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (6, 's', 'bkg_5addb2bebb8d497db62dae312164ad06', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","reference":"charging","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (7, 's', 'bkg_9097708adf1d4e19a83653f3d85f8dd9', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","reference":"arrived","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (8, 's', 'bkg_9097708adf1d4e19a83653f3d85f8dd9', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","reference":"arrived","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (9, 's', 'bkg_0454a36c36c549e0b6802f438701d401', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","reference":"cancelled","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (10, 's', 'bkg_0454a36c36c549e0b6802f438701d401', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","reference":"cancelled","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (11, 's', 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reference":"displaced","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (12, 's', 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reference":"displaced","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (13, 's', 'bkg_c656d5050df94fc9b20494ff5580843a', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_c656d5050df94fc9b20494ff5580843a","reference":"rejected","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (14, 's', 'bkg_c656d5050df94fc9b20494ff5580843a', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_c656d5050df94fc9b20494ff5580843a","reference":"rejected","status":"rejected","previous_status":"pending","cause":"The car needs at least 300 kW; the station has 60 kW with any connector.","urgent":false,"session":null,"rejection":{"reference":"rejected","booking_id":"bkg_c656d5050df94fc9b20494ff5580843a","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}}');
INSERT INTO public.events VALUES (15, 's', 'bkg_b13019ce182849bfad34e9ce187355fc', 'parkapp', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","reference":"confirmed","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (16, 's', 'bkg_b13019ce182849bfad34e9ce187355fc', 'parkapp', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","reference":"confirmed","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (17, 's', 'bkg_1d52aba255e843abb8af05be4eb08790', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","reference":"by-soc","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (18, 's', 'bkg_1d52aba255e843abb8af05be4eb08790', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","reference":"by-soc","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (26, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-12 06:30:00', '{"type":"overstay","at":"2027-01-12T07:30:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"charging","previous_status":"charging","cause":"completed is still plugged in at charger A, though its hold ended at 07:30.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (19, 's', 'bkg_0454a36c36c549e0b6802f438701d401', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","reference":"cancelled","status":"cancelled","previous_status":"confirmed","cause":"The booking was cancelled.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (20, 's', 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 'desk', '2027-01-11 11:00:00', '{"type":"hold_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reference":"displaced","status":"confirmed","previous_status":"confirmed","cause":"Charger A is out of order.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"B","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (21, 's', 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 'desk', '2027-01-11 11:00:00', '{"type":"hold_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reference":"displaced","status":"confirmed","previous_status":"confirmed","cause":"Charger B is out of order.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"C","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (22, 's', 'bkg_35a3f14c43c94c3bb022e6ff1e34dfe5', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reference":"displaced","status":"displaced","previous_status":"confirmed","cause":"Charger C is out of order. The car needs 30 minutes; the longest idle stretch in reach is 0.","urgent":false,"session":null,"rejection":{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}}');
INSERT INTO public.events VALUES (28, 's', 'bkg_5addb2bebb8d497db62dae312164ad06', 'desk', '2027-01-12 08:50:00', '{"type":"status_changed","at":"2027-01-12T09:50:00+01:00","station_id":"s","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","reference":"charging","status":"charging","previous_status":"confirmed","cause":"The car started charging.","urgent":false,"session":{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (23, 's', 'bkg_1fa046f655d2420bb3a3aa25a9273717', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","reference":"no_show","status":"no_show","previous_status":"confirmed","cause":"The car did not come in time.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (24, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (29, 's', 'bkg_9097708adf1d4e19a83653f3d85f8dd9', 'desk', '2027-01-12 09:10:00', '{"type":"status_changed","at":"2027-01-12T10:10:00+01:00","station_id":"s","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","reference":"arrived","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (25, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"charging","previous_status":"arrived","cause":"The car started charging.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (27, 's', 'bkg_d38e712bed6e4c7480d27f56239209a8', 'desk', '2027-01-12 06:30:00', '{"type":"status_changed","at":"2027-01-12T07:30:00+01:00","station_id":"s","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","reference":"completed","status":"completed","previous_status":"charging","cause":"The car finished.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},"rejection":null}');
INSERT INTO public.events VALUES (30, 's', 'bkg_133cf8b56f134587ad7b213de8bcacdd', 'parkapp', '2027-01-12 09:10:00', '{"type":"status_changed","at":"2027-01-12T10:10:00+01:00","station_id":"s","booking_id":"bkg_133cf8b56f134587ad7b213de8bcacdd","reference":"pending","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.feed VALUES (1, 30);
INSERT INTO public.jobs VALUES (1, 'job_0597ddcf3b6b4408b8911ac442c92a67', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was made."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0206,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (2, 'job_389e4a5748c6429ab0a46b839f6849a7', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0115,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (3, 'job_1a173dc9290a4fceb671e93d39927538', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"cost_bound":0.0,"solve_seconds":0.013,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (4, 'job_0ca2afcda07548eea896e687e003587f', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0086,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (5, 'job_41fa7a77516144929071adff29364c73', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The prices were changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0123,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (6, 'job_2549ea21116f4722b71b381c3f9d0b35', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"cost_bound":6.0,"solve_seconds":0.0174,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (7, 'job_a657513cdd184070a888ce2e58bab751', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":2,"served_bound":2,"cost":12.0,"cost_bound":12.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":12.0,"expected_cost":12.0,"cost_bound":12.0,"solve_seconds":0.0152,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (8, 'job_4d7100e9900841f3b9685efa7db8723c', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":3,"served_bound":3,"cost":42.0,"cost_bound":42.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":3,"served_bound":3,"cost":42.0,"expected_cost":42.0,"cost_bound":42.0,"solve_seconds":0.0271,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (9, 'job_e576c561ce59423887dc20baff01ef08', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":4,"served_bound":4,"cost":57.0,"cost_bound":57.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":4,"served_bound":4,"cost":57.0,"expected_cost":57.0,"cost_bound":57.0,"solve_seconds":0.0173,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (10, 'job_58e321e65e9b4bbba4c380f97d5bb15e', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":5,"served_bound":5,"cost":63.0,"cost_bound":63.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":5,"served_bound":5,"cost":63.0,"expected_cost":63.0,"cost_bound":63.0,"solve_seconds":0.0194,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (11, 'job_ca36bd682d7d46debe1106cbe8b770c1', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":6,"served_bound":6,"cost":69.0,"cost_bound":69.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":6,"served_bound":6,"cost":69.0,"expected_cost":69.0,"cost_bound":69.0,"solve_seconds":0.0222,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (12, 'job_2b92b89d324547dbabfafde7b0b4a6d7', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":6,"served_bound":6,"cost":69.0,"cost_bound":69.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":6,"served_bound":6,"cost":69.0,"expected_cost":69.0,"cost_bound":69.0,"solve_seconds":0.0224,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[{"reference":"rejected","booking_id":"bkg_c656d5050df94fc9b20494ff5580843a","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (15, 'job_f19bb6b1b7714c6da651a08a3196a23a', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Another booking was cancelled."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":76.543767,"cost_bound":76.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":77.1312,"expected_cost":76.543767,"cost_bound":76.543767,"solve_seconds":0.03,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (16, 'job_d252cd97db634c8abfa08c346a385004', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger A is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":76.543767,"cost_bound":76.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":77.1312,"expected_cost":76.543767,"cost_bound":76.543767,"solve_seconds":0.0266,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"B","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (17, 'job_2c87ef228a974a6f98ca4d2a8658fa5c', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger B is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":76.543767,"cost_bound":76.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":77.1312,"expected_cost":76.543767,"cost_bound":76.543767,"solve_seconds":0.0248,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"C","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (13, 'job_4b417436ff56446789eed2d8e73a1241', 'fit', 's', 'parkapp', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":75.0,"cost_bound":75.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":75.0,"expected_cost":75.0,"cost_bound":75.0,"solve_seconds":0.0283,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (14, 'job_c2c5529ecb384d75a7a28e6d6a1a9aa0', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":8,"served_bound":8,"cost":82.543767,"cost_bound":82.543767}', '{"status":"optimal","method":"saa","currency":"EUR","served":8,"served_bound":8,"cost":83.1312,"expected_cost":82.543767,"cost_bound":82.543767,"solve_seconds":0.056,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"cancelled","booking_id":"bkg_0454a36c36c549e0b6802f438701d401","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":{"status":"optimal","cost":80.105545,"bound":80.105545,"scenarios":100}}', NULL);
INSERT INTO public.jobs VALUES (18, 'job_9950b5d0180d4e658af642d3d7993172', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger C is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":6,"served_bound":6,"cost":70.543767,"cost_bound":70.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":6,"served_bound":6,"cost":71.1312,"expected_cost":70.543767,"cost_bound":70.543767,"solve_seconds":0.0236,"sessions":[{"reference":"no_show","booking_id":"bkg_1fa046f655d2420bb3a3aa25a9273717","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"completed","booking_id":"bkg_d38e712bed6e4c7480d27f56239209a8","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"charging","booking_id":"bkg_5addb2bebb8d497db62dae312164ad06","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"arrived","booking_id":"bkg_9097708adf1d4e19a83653f3d85f8dd9","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false},{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (19, 'job_aeeb4808b7874212a7f36caee1078947', 'solve', NULL, 'desk', '{"seed":0,"scenario_count":100,"cluster_count":null,"cluster_weights":"size","scenarios":null,"station":{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":null,"chargers":[{"id":"A","power_kw":60.0,"connectors":null}],"tariff":{"currency":"EUR","default_price":0.3,"bands":[]},"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":null,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0}},"calendars":{},"prices":[],"bookings":[{"reference":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}],"method":null,"time_limit_seconds":10.0}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"cost_bound":9.0,"solve_seconds":0.0033,"sessions":[{"reference":null,"booking_id":null,"charger_id":"A","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T10:00:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (21, 'job_9b2a00c2820849389567437fb196bea0', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"cost_bound":13.543767,"solve_seconds":0.1499,"sessions":[{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (23, 'job_8250592b202346c7bc39ea098e0e54ad', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:30:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"cost_bound":13.543767,"solve_seconds":0.0192,"sessions":[{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (20, 'job_80068dffa5a54ccc91d5b37e4f12ed1c', 'compare', NULL, 'desk', '{"methods":["deterministic"],"sweep":null,"replay":{"samples":null,"seed":0,"distribution":"planned","spread_factor":1.0,"shift_minutes":0.0,"keep_bounds":true},"problem":{"seed":0,"scenario_count":100,"cluster_count":null,"cluster_weights":"size","scenarios":null,"station":{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":null,"chargers":[{"id":"A","power_kw":60.0,"connectors":null}],"tariff":{"currency":"EUR","default_price":0.3,"bands":[]},"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":null,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0}},"calendars":{},"prices":[],"bookings":[{"reference":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}],"method":null,"time_limit_seconds":10.0}}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', NULL, '{"bookings":1,"currency":"EUR","setting":null,"rows":[{"method":"deterministic","value":null,"figures":{"status":"optimal","served":1,"expected_cost":9.0,"measured_cost":9.0,"worst_wait_risk":0.0,"worst_late_risk":0.0,"held_hours":0.5,"solve_seconds":0.0026,"warnings":[]},"error":null}]}', NULL);
INSERT INTO public.jobs VALUES (25, 'job_894bea7a715f4838acb2214c8f332a42', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was planned again."}', 'succeeded', 1, '2027-01-12 09:10:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"cost_bound":13.543767,"solve_seconds":0.0194,"sessions":[{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (22, 'job_58aa445b4fb44eecbf3826596957e6fb', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"cost_bound":13.543767,"solve_seconds":0.0192,"sessions":[{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (24, 'job_56a0b68e675f4e708928eed96edcd398', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 09:10:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"cost_bound":13.543767,"solve_seconds":0.0204,"sessions":[{"reference":"confirmed","booking_id":"bkg_b13019ce182849bfad34e9ce187355fc","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"wait_risk":0.0,"late_risk":0.02275,"provisional":false},{"reference":"by-soc","booking_id":"bkg_1d52aba255e843abb8af05be4eb08790","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"wait_risk":0.0,"late_risk":0.02275,"provisional":false}],"rejected":[{"reference":"displaced","booking_id":"bkg_35a3f14c43c94c3bb022e6ff1e34dfe5","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (26, 'job_5d09637f6a024b40ad88464f2b368fd4', 'fit', 's', 'parkapp', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'queued', 0, '2027-01-12 09:10:00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.keys VALUES ('cs_dac2b7ae94b8', '65c35853e84fd3be9b46eae092306d018de9791716a26d1e5540185a27b4f7b3', '{"role":"operator","client":"desk","stations":null}', '2027-01-11 11:00:00', NULL);
INSERT INTO public.keys VALUES ('cs_a653b972fe9f', '49c18b735ecefb1055792a6b0e10ff664c9dfe51252f64cdd5a9f929985d5847', '{"role":"app","client":"parkapp","stations":["s"]}', '2027-01-11 11:00:00', NULL);
INSERT INTO public.keys VALUES ('cs_23510b3644f7', '69a0daf684d3d220926f7ea84df1dd1e575ed0fb42796cda12ab97b37e4521ac', '{"role":"viewer","client":"former","stations":null}', '2027-01-11 11:00:00', '2027-01-11 11:00:00');
INSERT INTO public.outages VALUES (1, 'out_b2432afd681b4728b6a32e98653d6d72', 's', '{"charger_id":"A","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.outages VALUES (2, 'out_0db3030dbf1a4c59b49c3a29551524b7', 's', '{"charger_id":"B","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.outages VALUES (3, 'out_e3b8b7053f3941cca1bef33ecdacb122', 's', '{"charger_id":"C","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.prices VALUES ('s', '2027-01-13 10:00:00', '2027-01-13 08:00:00', 0.1824);
INSERT INTO public.prices VALUES ('s', '2027-01-13 13:00:00', '2027-01-13 10:00:00', 0.0641);
INSERT INTO public.prices VALUES ('s', '2027-01-13 17:00:00', '2027-01-13 13:00:00', 0.21175);
INSERT INTO public.schedules VALUES ('s_2027-01-13', 's', '2027-01-13', 2, 'EUR');
INSERT INTO public.schedules VALUES ('s_2027-01-12', 's', '2027-01-12', 26, 'EUR');
INSERT INTO public.stations VALUES ('s', '{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":200.0,"chargers":[{"id":"A","power_kw":60.0,"connectors":null},{"id":"B","power_kw":60.0,"connectors":null},{"id":"C","power_kw":60.0,"connectors":null}],"tariff":{"currency":"EUR","default_price":0.2,"bands":[{"days":null,"start":"08:00","end":"11:00","price":0.5,"months":null}]},"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":15.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0}}', 28, NULL, '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}');
SELECT pg_catalog.setval('public.arrivals_serial_seq', 5, true);
SELECT pg_catalog.setval('public.bookings_serial_seq', 10, true);
SELECT pg_catalog.setval('public.jobs_serial_seq', 26, true);
SELECT pg_catalog.setval('public.outages_serial_seq', 3, true);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.arrivals
    ADD CONSTRAINT pk_arrivals PRIMARY KEY (serial);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT pk_bookings PRIMARY KEY (serial);
ALTER TABLE ONLY public.calendars
    ADD CONSTRAINT pk_calendars PRIMARY KEY (station_id, charger_id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (id);
ALTER TABLE ONLY public.feed
    ADD CONSTRAINT pk_feed PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (serial);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT pk_outages PRIMARY KEY (serial);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT pk_prices PRIMARY KEY (station_id, ends_at);
ALTER TABLE ONLY public.pruned
    ADD CONSTRAINT pk_pruned PRIMARY KEY (station_id, client);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (id);
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT pk_stations PRIMARY KEY (id);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT uq_bookings_id UNIQUE (id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT uq_bookings_station_id_client_reference UNIQUE (station_id, client, reference);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_id UNIQUE (id);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT uq_keys_digest UNIQUE (digest);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT uq_outages_id UNIQUE (id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT uq_schedules_station_id_day UNIQUE (station_id, day);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_arrivals_station_id_serial ON public.arrivals USING btree (station_id, serial);
CREATE INDEX ix_arrivals_station_id_upload ON public.arrivals USING btree (station_id, upload);
CREATE INDEX ix_bookings_client_serial ON public.bookings USING btree (client, serial);
CREATE INDEX ix_bookings_due_at ON public.bookings USING btree (due_at);
CREATE INDEX ix_bookings_station_id_busy_until ON public.bookings USING btree (station_id, busy_until);
CREATE INDEX ix_bookings_station_id_day ON public.bookings USING btree (station_id, day);
CREATE INDEX ix_bookings_station_id_due_at ON public.bookings USING btree (station_id, due_at);
CREATE INDEX ix_bookings_station_id_serial ON public.bookings USING btree (station_id, serial);
CREATE INDEX ix_bookings_station_id_status_serial ON public.bookings USING btree (station_id, status, serial);
CREATE INDEX ix_events_booking_id_id ON public.events USING btree (booking_id, id);
CREATE INDEX ix_events_client_id ON public.events USING btree (client, id);
CREATE INDEX ix_events_station_id_id ON public.events USING btree (station_id, id);
CREATE INDEX ix_jobs_client_serial ON public.jobs USING btree (client, serial);
CREATE INDEX ix_jobs_finished_at ON public.jobs USING btree (finished_at);
CREATE INDEX ix_jobs_station_id_serial ON public.jobs USING btree (station_id, serial);
CREATE INDEX ix_jobs_status_station_id ON public.jobs USING btree (status, station_id);
CREATE INDEX ix_outages_station_id_ends_at ON public.outages USING btree (station_id, ends_at);
CREATE INDEX ix_pruned_last_event ON public.pruned USING btree (last_event);
CREATE INDEX ix_schedules_day ON public.schedules USING btree (day);
CREATE INDEX ix_stations_improve_at ON public.stations USING btree (improve_at);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.arrivals
    ADD CONSTRAINT fk_arrivals_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT fk_bookings_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.calendars
    ADD CONSTRAINT fk_calendars_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT fk_outages_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT fk_prices_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
