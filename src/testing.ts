// For an application's tests. No other entry point may import this one.
export { type MockLogons, mockLogons, type TestUserOptions } from '@secprov/http-middleware/testing';
