import { SERVING_KEY } from './serving-key.js';

/** As released: this never changes. */
export const VERSION_1 = `CREATE TABLE events (
     seq BIGINT, time BIGINT, device_time BIGINT, received_at BIGINT,
     api_key VARCHAR, ip VARCHAR, context VARCHAR, rest VARCHAR,
     id VARCHAR, type VARCHAR, session_id VARCHAR, view_id VARCHAR, anon_user_id VARCHAR, user_id VARCHAR,
     collection VARCHAR, content_id VARCHAR, insertion_id VARCHAR, impression_id VARCHAR, action_type VARCHAR,
     position DOUBLE, visible_ms DOUBLE,
     id_key BIGINT, impression_key BIGINT, visitor_key BIGINT, slot_key BIGINT);
   CREATE TABLE items (
     scope VARCHAR, name VARCHAR, value VARCHAR, fields VARCHAR, PRIMARY KEY (scope, name, value));
   CREATE TABLE state (key VARCHAR PRIMARY KEY, value VARCHAR);
   CREATE TABLE tallies (
     id VARCHAR, time BIGINT, api_key VARCHAR, kind VARCHAR, subject VARCHAR, amount BIGINT);`;

/** Sets the events aside as `events_v1`, to be moved a part at a time. */
export const VERSION_2 = `
  ALTER TABLE events RENAME TO events_v1;
  CREATE TABLE events AS SELECT *, '' AS traffic, '' AS device, '' AS browser, '' AS os,
    '' AS trigger, '' AS properties, 0::BIGINT AS serving_key FROM events_v1 LIMIT 0;
  CREATE TABLE erased (seq BIGINT, time BIGINT, api_key VARCHAR, id_key BIGINT);
  ALTER TABLE items RENAME TO items_v1;
  CREATE TABLE items (
    scope VARCHAR, name VARCHAR, value VARCHAR, fields VARCHAR, api_key VARCHAR,
    PRIMARY KEY (scope, name, value, api_key));
  INSERT INTO items SELECT *, '' FROM items_v1;
  DROP TABLE items_v1;`;

/** What version 2 adds to a row of version 1. */
export const ADDED_IN_VERSION_2 = `'valid', '', '', '',
  CASE WHEN type = 'impression' AND json_type(rest, '/trigger') = 'VARCHAR' THEN rest ->> '/trigger' ELSE '' END,
  CASE WHEN json_type(rest, '/properties') = 'OBJECT' THEN (rest -> '/properties')::VARCHAR ELSE '{}' END,
  ${SERVING_KEY}`;

/** About what a row takes in memory. */
export const ROW_BYTES = `150 + strlen(context) + strlen(rest) + strlen(id) + strlen(type) + strlen(session_id)
  + strlen(view_id) + strlen(anon_user_id) + strlen(user_id) + strlen(collection) + strlen(content_id)
  + strlen(insertion_id) + strlen(impression_id) + strlen(action_type)`;

/** DuckDB parses a vector of JSON at once, in many times its size, so long events end their row group sooner. */
export const ROWS_PER_VECTOR = 2048;
export const MAX_VECTOR_WEIGHT = 5e6;
